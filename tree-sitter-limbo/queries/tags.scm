(module_declaration name: (identifier) @name) @definition.interface
(adt_declaration name: (identifier) @name) @definition.class
(variant_head name: (identifier) @name) @definition.class
(type_declaration name: (identifier) @name) @definition.type
(exception_declaration name: (identifier) @name) @definition.type
(constant_declaration name: (identifier) @name) @definition.constant
(function_definition !owner name: (identifier) @name) @definition.function
(function_definition owner: (owner) . name: (identifier) @name) @definition.method

(implement_clause name: (identifier) @name) @reference.implementation
(type_identifier) @name @reference.type

(call_expression
  function: [
    (identifier) @name
    (dot_expression name: (identifier) @name)
    (arrow_expression member: (identifier) @name)
    (arrow_expression member: (dot_expression name: (identifier) @name))
  ]) @reference.call
