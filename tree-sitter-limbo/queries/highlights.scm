; Where several patterns match a node, the last one wins.

(identifier) @variable

((identifier) @constant
  (#match? @constant "^[A-Z][A-Z0-9_]+$"))

; Members

(dot_expression name: (identifier) @property)
(member_declaration name: (identifier) @property)
(arrow_expression module: (identifier) @module)

; Declarations

(implement_clause name: (identifier) @module)
(module_declaration name: (identifier) @module)
(adt_declaration name: (identifier) @type)
(type_declaration name: (identifier) @type)
(exception_declaration name: (identifier) @type)
(type_parameters name: (identifier) @type)
(constraint_head name: (identifier) @type)
(owner name: (identifier) @type)
(variant_head name: (identifier) @constructor)
(constant_declaration name: (identifier) @constant)
(parameter name: (identifier) @variable.parameter)
(_ label: (identifier) @label)

; Functions

(function_definition name: (identifier) @function)
(member_declaration name: (identifier) @function type: (function_type))
(call_expression function: (identifier) @function)
(call_expression function: (arrow_expression member: (identifier) @function))
(call_expression function: (dot_expression name: (identifier) @function.method))

; Types

(type_identifier) @type
(primitive_type) @type.builtin
(arrow_type scope: (type_identifier) @module)
(load_expression module: (type_identifier) @module)

; Literals

(nil) @constant.builtin
[(integer_literal) (real_literal)] @number
(character_literal) @character
[(string_literal) (raw_string_literal)] @string
(comment) @comment

; Tokens

[
  "adt" "alt" "array" "break" "case" "chan" "con" "continue" "cyclic" "do" "else" "exception" "exit" "fixed" "fn"
  "for" "if" "implement" "import" "include" "list" "load" "module" "of" "or" "pick" "raise" "raises" "ref" "return"
  "self" "spawn" "to" "type" "while"
] @keyword

["hd" "len" "tagof" "tl"] @keyword.operator

[
  "=" ":=" "+=" "-=" "*=" "/=" "%=" "**=" "&=" "|=" "^=" "<<=" ">>="
  "+" "-" "*" "/" "%" "**" "&" "|" "^" "~" "<<" ">>" "++" "--"
  "==" "!=" "<" ">" "<=" ">=" "!" "&&" "||" "::" "<-" "->" "=>"
] @operator

[(wildcard) (variadic_parameter)] @punctuation.special
["(" ")" "[" "]" "{" "}"] @punctuation.bracket
["," "." ":" ";"] @punctuation.delimiter
