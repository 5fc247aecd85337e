[
  (module_body)
  (adt_body)
  (pick_declaration)
  (constraints)
  (block)
  (arms)
  (array_elements)
  (list_expression)
  (raw_string_literal)
] @fold
