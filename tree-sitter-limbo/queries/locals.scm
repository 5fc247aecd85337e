; The header of a loop is no scope: what it declares lasts to the end of the enclosing block.
[
  (function_definition)
  (function_type)
  (block)
  (arms)
  (pick_statement)
  (exception_statement)
] @local.scope

(parameter name: (identifier) @local.definition)
(variable_declaration name: (identifier) @local.definition)
(constant_declaration name: (identifier) @local.definition)
(import_declaration name: (identifier) @local.definition)
(declare_expression left: (identifier) @local.definition)
(declare_expression left: (tuple_expression (identifier) @local.definition))
(initialization left: (identifier) @local.definition operator: ":=")
(initialization left: (tuple_pattern (identifier) @local.definition) operator: ":=")
(pick_statement name: (identifier) @local.definition)
(exception_statement name: (identifier) @local.definition)

(identifier) @local.reference
