%token IF ELSE ID
%token LE "<="
%expect 1
%left LE
%left '-'
%precedence NEG
%%
stmt: IF '(' expr ')' { enter(); } stmt tail
    | expr ';'            { print($1); }
    | error ';'
    ;
tail: %empty | ELSE stmt ;
expr: expr "<=" expr
    | expr '-' expr       {
        $$ = $1 - $3; /* "} */
      }
    | '-' type %prec NEG
    | type
    ;
type: ID ;
