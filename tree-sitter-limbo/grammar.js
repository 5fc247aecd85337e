/**
 * @file Limbo grammar for tree-sitter
 * @license MIT
 */

/// <reference types="tree-sitter-cli/dsl" />
// @ts-check

// The grammar is LR(1): it declares no conflicts, so the parser never forks on valid text.

const PREC = {
  assign: 1,
  load: 2,
  or: 3,
  and: 4,
  cons: 5,
  bitOr: 6,
  bitXor: 7,
  bitAnd: 8,
  equality: 9,
  comparison: 10,
  shift: 11,
  additive: 12,
  multiplicative: 13,
  power: 14,
  send: 15,
  postfix: 16,
  arrow: 17,
  dot: 18,
  name: 19,
};

const BINARY_OPERATORS = [
  [prec.left, PREC.or, ['||']],
  [prec.left, PREC.and, ['&&']],
  [prec.right, PREC.cons, ['::']],
  [prec.left, PREC.bitOr, ['|']],
  [prec.left, PREC.bitXor, ['^']],
  [prec.left, PREC.bitAnd, ['&']],
  [prec.left, PREC.equality, ['==', '!=']],
  [prec.left, PREC.comparison, ['<', '>', '<=', '>=']],
  [prec.left, PREC.shift, ['<<', '>>']],
  [prec.left, PREC.additive, ['+', '-']],
  [prec.left, PREC.multiplicative, ['*', '/', '%']],
  [prec.right, PREC.power, ['**']],
];

const ASSIGNMENT_OPERATORS = ['=', '+=', '-=', '*=', '/=', '%=', '**=', '&=', '|=', '^=', '<<=', '>>='];
const UNARY_OPERATORS = ['+', '-', '!', '~', '*', '<-', 'hd', 'tl', 'len', 'ref', 'tagof'];
const PRIMITIVE_TYPES = ['byte', 'int', 'big', 'real', 'string'];

const KEYWORDS = [
  'adt', 'alt', 'array', 'break', 'case', 'chan', 'con', 'continue', 'cyclic', 'do', 'else', 'exception', 'exit',
  'fixed', 'fn', 'for', 'hd', 'if', 'implement', 'import', 'include', 'len', 'list', 'load', 'module', 'of', 'or',
  'pick', 'raise', 'raises', 'ref', 'return', 'self', 'spawn', 'tagof', 'tl', 'to', 'type', 'while',
];

// Every character above the no-break space is a letter.
const LETTER = 'A-Za-z_\\u00a1-\\u{10ffff}';
const ALPHANUMERIC = `[0-9${LETTER}]`;
const EXPONENT = '[eE][+-]?[0-9]+';

const anyOf = rules => rules.length === 1 ? rules[0] : choice(...rules);
const separated = (separator, rule) => seq(rule, repeat(seq(separator, rule)));
const commas = rule => separated(',', rule);
const names = $ => commas(field('name', $.identifier));
const label = $ => optional(seq(field('label', $.identifier), ':'));

// Where one arm ends shows only at the next `=>`, any number of tokens ahead. So the heads of arms are
// siblings of what follows them, which needs no lookahead.
const arms = (head, member) => seq('{', head, repeat(choice(head, member)), '}');

// The three levels of expression each list all their members, so that a node is one reduction from any level.
const terms = $ => [
  // `f (x)` and `a -b` are not casts to the types `f` and `a`.
  prec(PREC.name, $.identifier),
  $.nil,
  $.integer_literal,
  $.real_literal,
  $.character_literal,
  $.string_literal,
  $.raw_string_literal,
  $.parenthesized_expression,
  $.tuple_expression,
  $.call_expression,
  $.dot_expression,
  $.arrow_expression,
  $.index_expression,
  $.slice_expression,
  $.postfix_expression,
];

const operands = $ => [
  ...terms($),
  $.unary_expression,
  $.prefix_expression,
  $.cast_expression,
  $.array_expression,
  $.list_expression,
  $.channel_expression,
];

export default grammar({
  name: 'limbo',

  extras: $ => [/[ \t\n\r\v\f]/, $.comment],

  word: $ => $.identifier,

  reserved: {
    global: $ => [...KEYWORDS, ...PRIMITIVE_TYPES, $.nil],
  },

  supertypes: $ => [$._declaration, $._type, $._statement, $._expression],

  rules: {
    source_file: $ => seq(
      optional($.implement_clause),
      repeat(choice(
        $._declaration,
        $.module_declaration,
        $.adt_declaration,
        $.function_definition,
        $.initialization,
      )),
    ),

    implement_clause: $ => seq('implement', names($), ';'),

    // Declarations

    _declaration: $ => choice(
      $.include_declaration,
      $.variable_declaration,
      $.constant_declaration,
      $.type_declaration,
      $.import_declaration,
      $.exception_declaration,
    ),

    include_declaration: $ => seq('include', field('path', choice($.string_literal, $.raw_string_literal)), ';'),

    variable_declaration: $ => seq(
      names($), ':', field('type', $._type), optional(seq('=', field('value', $._expression))), ';',
    ),

    constant_declaration: $ => seq(names($), ':', 'con', field('value', $._expression), ';'),

    type_declaration: $ => seq(names($), ':', 'type', field('type', $._type), ';'),

    import_declaration: $ => seq(names($), ':', 'import', field('module', $._expression), ';'),

    exception_declaration: $ => seq(
      names($), ':', 'exception', optional(seq('(', commas(field('type', $._type)), ')')), ';',
    ),

    initialization: $ => seq(
      field('left', $._pattern), field('operator', choice('=', ':=')), field('right', $._expression), ';',
    ),

    _pattern: $ => choice($.identifier, $.nil, $.tuple_pattern),

    tuple_pattern: $ => seq('(', commas($._pattern), ')'),

    module_declaration: $ => seq(names($), ':', 'module', field('body', $.module_body), ';'),

    module_body: $ => seq(
      '{',
      repeat(choice(
        alias($._module_member, $.member_declaration),
        $.adt_declaration,
        $.type_declaration,
        $.constant_declaration,
        $.exception_declaration,
      )),
      '}',
    ),

    _module_member: $ => seq(names($), ':', field('type', $._type), ';'),

    adt_declaration: $ => seq(
      names($), ':', 'adt',
      optional(field('type_parameters', $.type_parameters)),
      choice(
        seq(field('body', $.adt_body), optional(field('constraints', $.constraints))),
        seq(field('constraints', $.constraints), field('body', $.adt_body)),
      ),
      ';',
    ),

    adt_body: $ => seq('{', repeat(choice($.member_declaration, $.constant_declaration, $.pick_declaration)), '}'),

    member_declaration: $ => seq(names($), ':', optional(field('modifier', 'cyclic')), field('type', $._type), ';'),

    pick_declaration: $ => seq('pick', arms($.variant_head, $.member_declaration)),

    variant_head: $ => seq(separated('or', field('name', $.identifier)), '=>'),

    type_parameters: $ => seq('[', names($), ']'),

    constraints: $ => seq('for', arms($.constraint_head, $.member_declaration)),

    constraint_head: $ => seq(names($), '=>'),

    function_definition: $ => seq(
      repeat(field('owner', $.owner)),
      field('name', $.identifier),
      $._signature,
      field('body', $.block),
    ),

    owner: $ => seq(field('name', $.identifier), optional(field('type_parameters', $.type_parameters)), '.'),

    _signature: $ => prec.right(seq(
      optional(field('type_parameters', $.type_parameters)),
      field('parameters', $.parameters),
      optional(seq(':', field('result', $._type))),
      optional(field('constraints', $.constraints)),
      optional(field('raises', $.raises_clause)),
    )),

    parameters: $ => seq(
      '(',
      optional(seq(repeat(seq($.parameter, ',')), choice($.parameter, alias('*', $.variadic_parameter)))),
      ')',
    ),

    parameter: $ => seq(
      commas(field('name', choice($.identifier, $.nil))),
      ':',
      optional(field('modifier', 'self')),
      field('type', $._type),
    ),

    raises_clause: $ => seq('raises', $._pattern),

    // Types

    _type: $ => choice(
      $.primitive_type,
      $.fixed_type,
      $._type_identifier,
      $.arrow_type,
      $.dot_type,
      $.generic_type,
      $.ref_type,
      $.array_type,
      $.list_type,
      $.channel_type,
      $.parenthesized_type,
      $.tuple_type,
      $.function_type,
    ),

    primitive_type: _ => choice(...PRIMITIVE_TYPES),

    fixed_type: $ => seq(
      'fixed', '(', field('scale', $._expression), optional(seq(',', field('maximum', $._expression))), ')',
    ),

    _type_identifier: $ => alias($.identifier, $.type_identifier),

    _type_scope: $ => choice($._type_identifier, $.arrow_type, $.dot_type, $.generic_type, $.parenthesized_type),

    arrow_type: $ => seq(field('scope', $._type_scope), '->', field('name', $._type_identifier)),

    dot_type: $ => seq(field('scope', $._type_scope), '.', field('name', $._type_identifier)),

    generic_type: $ => seq(
      field('type', choice($._type_identifier, $.arrow_type, $.dot_type)),
      '[', commas(field('argument', choice($._type, $.cyclic_type))), ']',
    ),

    cyclic_type: $ => seq('cyclic', field('type', $._type)),

    ref_type: $ => seq('ref', field('type', $._type)),

    array_type: $ => seq('array', 'of', field('type', $._type)),

    list_type: $ => seq('list', 'of', field('type', $._type)),

    channel_type: $ => seq('chan', 'of', field('type', $._type)),

    parenthesized_type: $ => seq('(', field('type', $._type), ')'),

    tuple_type: $ => seq('(', $._type, ',', commas($._type), ')'),

    function_type: $ => seq('fn', $._signature),

    // Statements

    _statement: $ => choice(
      $.empty_statement,
      $.expression_statement,
      $.block,
      $.if_statement,
      $.for_statement,
      $.while_statement,
      $.do_statement,
      $.case_statement,
      $.alt_statement,
      $.pick_statement,
      $.exception_statement,
      $.break_statement,
      $.continue_statement,
      $.return_statement,
      $.spawn_statement,
      $.raise_statement,
      $.exit_statement,
    ),

    empty_statement: _ => ';',

    expression_statement: $ => seq(field('value', $._expression), ';'),

    block: $ => seq('{', repeat(choice($._statement, $._declaration)), '}'),

    if_statement: $ => prec.right(seq(
      'if', '(', field('condition', $._expression), ')',
      field('consequence', $._statement),
      optional(seq(field('else', 'else'), field('alternative', $._statement))),
    )),

    for_statement: $ => seq(
      label($), 'for', '(',
      optional(field('initializer', $._expression)), ';',
      optional(field('condition', $._expression)), ';',
      optional(field('update', $._expression)), ')',
      field('body', $._statement),
    ),

    while_statement: $ => seq(
      label($), 'while', '(', optional(field('condition', $._expression)), ')', field('body', $._statement),
    ),

    do_statement: $ => seq(
      label($), 'do', field('body', $._statement), 'while', '(', optional(field('condition', $._expression)), ')', ';',
    ),

    case_statement: $ => seq(label($), 'case', field('value', $._expression), field('body', $.arms)),

    alt_statement: $ => seq(label($), 'alt', field('body', $.arms)),

    pick_statement: $ => seq(
      label($), 'pick', field('name', $.identifier), ':=', field('value', $._expression), field('body', $.arms),
    ),

    exception_statement: $ => seq(
      field('body', $.block), 'exception', optional(field('name', $.identifier)), field('handlers', $.arms),
    ),

    arms: $ => arms($.arm_head, choice($._statement, $._declaration)),

    arm_head: $ => seq(separated('or', choice($._expression, $.range, alias('*', $.wildcard))), '=>'),

    range: $ => seq(field('start', $._expression), 'to', field('end', $._expression)),

    break_statement: $ => seq('break', optional(field('label', $.identifier)), ';'),

    continue_statement: $ => seq('continue', optional(field('label', $.identifier)), ';'),

    return_statement: $ => seq('return', optional(field('value', $._expression)), ';'),

    spawn_statement: $ => seq('spawn', field('value', $._expression), ';'),

    raise_statement: $ => seq('raise', optional(field('value', $._expression)), ';'),

    exit_statement: _ => seq('exit', ';'),

    // Expressions

    _expression: $ => choice(
      ...operands($),
      $.binary_expression,
      $.assignment_expression,
      $.declare_expression,
      $.send_expression,
      $.load_expression,
    ),

    _operand: $ => choice(...operands($)),

    _term: $ => choice(...terms($)),

    binary_expression: $ => choice(...BINARY_OPERATORS.map(([associate, level, operators]) => associate(level, seq(
      field('left', $._expression), field('operator', anyOf(operators)), field('right', $._expression),
    )))),

    assignment_expression: $ => prec.right(PREC.assign, seq(
      field('left', $._expression), field('operator', choice(...ASSIGNMENT_OPERATORS)), field('right', $._expression),
    )),

    declare_expression: $ => prec.right(PREC.assign, seq(
      field('left', $._expression), ':=', field('right', $._expression),
    )),

    // `<-=` is two tokens. It binds tightly on its left, and like an assignment on its right.
    send_expression: $ => choice(
      prec.right(PREC.assign, seq(
        prec.right(PREC.send, seq(field('channel', $._expression), '<-')), '=', field('value', $._expression),
      )),
      prec.right(PREC.send, seq(field('channel', $._expression), '<-', field('value', $._expression))),
    ),

    load_expression: $ => prec.left(PREC.load, seq(
      'load', field('module', $._type_identifier), field('path', $._expression),
    )),

    unary_expression: $ => seq(field('operator', choice(...UNARY_OPERATORS)), field('operand', $._operand)),

    prefix_expression: $ => seq(field('operator', choice('++', '--')), field('operand', $._operand)),

    cast_expression: $ => seq(
      field('type', choice(
        $.primitive_type,
        $.fixed_type,
        alias($.identifier, $.type_identifier),
        alias($._primitive_array_type, $.array_type),
      )),
      field('operand', $._operand),
    ),

    _primitive_array_type: $ => seq('array', 'of', field('type', $.primitive_type)),

    array_expression: $ => choice(
      seq('array', '[', field('length', $._expression), ']', 'of', field('type', $._type)),
      seq('array', '[', optional(field('length', $._expression)), ']', 'of', field('body', $.array_elements)),
    ),

    array_elements: $ => seq('{', commas(choice($._expression, $.keyed_element)), optional(','), '}'),

    keyed_element: $ => seq(field('key', $.arm_head), field('value', $._expression)),

    list_expression: $ => seq('list', 'of', '{', commas($._expression), optional(','), '}'),

    channel_expression: $ => seq(
      'chan', optional(seq('[', field('length', $._expression), ']')), 'of', field('type', $._type),
    ),

    parenthesized_expression: $ => seq('(', field('value', $._expression), ')'),

    tuple_expression: $ => seq('(', $._expression, ',', commas($._expression), ')'),

    call_expression: $ => prec(PREC.postfix, seq(
      field('function', $._term), '(', optional(commas(field('argument', $._expression))), ')',
    )),

    dot_expression: $ => prec(PREC.dot, seq(field('operand', $._term), '.', field('name', $.identifier))),

    arrow_expression: $ => prec.left(PREC.arrow, seq(field('module', $._term), '->', field('member', $._term))),

    // With type arguments this is an instance of a polymorphic adt, as in `Table[list of T].new()`.
    index_expression: $ => prec(PREC.postfix, seq(
      field('operand', $._term),
      '[', commas(field('index', choice($._expression, $.primitive_type, $.array_type, $.list_type, $.cyclic_type))), ']',
    )),

    slice_expression: $ => prec(PREC.postfix, seq(
      field('operand', $._term),
      '[', optional(field('start', $._expression)), ':', optional(field('end', $._expression)), ']',
    )),

    postfix_expression: $ => prec(PREC.postfix, seq(field('operand', $._term), field('operator', choice('++', '--')))),

    // Tokens

    nil: _ => 'nil',

    identifier: _ => new RustRegex(`[${LETTER}]${ALPHANUMERIC}*`),

    integer_literal: _ => new RustRegex(`[0-9]+([rR]${ALPHANUMERIC}+)?`),

    real_literal: _ => token(choice(
      new RustRegex(`([0-9]+\\.[0-9]*|\\.[0-9]+)(${EXPONENT})?`),
      new RustRegex(`[0-9]+${EXPONENT}`),
      new RustRegex(`[0-9]+[rR]${ALPHANUMERIC}*\\.${ALPHANUMERIC}*`),
    )),

    character_literal: _ => /'([^\\]|\\u[0-9A-Fa-f]{0,4}|\\[^\n])'/,

    string_literal: _ => /"([^"\\\n]|\\[^\n])*"/,

    raw_string_literal: _ => /`[^`]*`/,

    comment: _ => /#[^\n]*/,
  },
});
