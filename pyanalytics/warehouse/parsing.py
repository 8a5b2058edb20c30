"""Find what a SQL statement reads, and whether that is all."""

import itertools
import re

import sqlglot
from sqlglot import TokenType, exp
from sqlglot.errors import ParseError, SqlglotError
from sqlglot.tokenizer_core import Token

from pyanalytics.errors import InputError, quoted
from pyanalytics.warehouse.models import SETTINGS, Model, References

CATALOG_SCHEMAS = {"information_schema", "pg_catalog"}
_STRINGS = {TokenType.STRING, TokenType.HEREDOC_STRING}
# These give another answer tomorrow. The first kind needs no brackets.
_CLOCK = re.compile(r"current_(date|time|timestamp)|local(time|timestamp)")
_VOLATILE = re.compile(
    r"now|today|age|(get_)?current_\w+|transaction_timestamp|random|gen_random_uuid|uuid(v\d)?|nextval|currval|getenv"
)


def parse(model: Model) -> References:
    tree, tokens = _statement(model)
    tables, table_functions = set(), set()
    for table in tree.find_all(exp.Table):
        name, schema = table.name.lower(), table.db.lower()
        if isinstance(table.this, exp.GenerateSeries):
            continue
        if not isinstance(table.this, exp.Identifier):
            table_functions.add(table.this.name.lower() if isinstance(table.this, exp.Anonymous) else "")
        elif schema in CATALOG_SCHEMAS:
            table_functions.add(schema)
        elif schema or not _is_cte(table):
            tables.add(name if schema in ("", "main") else f"{schema}.{name}")
    strings = [token.text.lower() for token in tokens if token.token_type in _STRINGS]
    names = [token.text.lower() for token in tokens if token.token_type not in _STRINGS]
    calls = {name for name, following in itertools.pairwise(names) if following == "("}
    takes_all = any(map(_may_cover_settings, tree.find_all(exp.Star, exp.Columns)))
    end = next((token.start for token in tokens if token.token_type == TokenType.SEMICOLON), None)
    return References(
        model.sql[:end],
        frozenset(tables - {model.name} if isinstance(tree, exp.Create) else tables),
        frozenset(calls),
        frozenset(table_functions),
        frozenset(re.findall(r"\w+", " ".join(strings))),
        None if takes_all else frozenset(name.name.lower() for name in tree.find_all(exp.Identifier)),
        any(map(_VOLATILE.fullmatch, calls)) or any(map(_CLOCK.fullmatch, names)),
        tree.find(exp.ReturnsProperty) is not None,
    )


def _statement(model: Model) -> tuple[exp.Expr, list[Token]]:
    """Return the one statement of a model, as a tree and as tokens."""
    try:
        dialect = sqlglot.Dialect.get_or_raise("duckdb")
        tokens = dialect.tokenize(model.sql)
        parsed = dialect.parser().parse(list(tokens), model.sql)
    except SqlglotError as error:
        if isinstance(error, ParseError) and error.errors:
            first = error.errors[0]
            where = f"{model.file}, line {first['line']}"
            raise InputError(f"{where}: cannot read the SQL near {quoted(first['highlight'])}.") from None
        raise InputError(f"{model.file}: cannot read the SQL. Is a quote left open?") from None
    trees = [tree for tree in parsed if tree and not isinstance(tree, exp.Semicolon)]
    allowed = (exp.Query, exp.Pivot, exp.Values, *[exp.Create] * (model.kind == "macro" or model.is_stored))
    if len(trees) != 1 or not isinstance(trees[0], allowed):
        raise InputError(f"{model.file}: a model must be one select statement.")
    return trees[0], tokens


def _may_cover_settings(star: exp.Expr) -> bool:
    tables = (star.parent_select or star.root()).find_all(exp.Table)
    return not isinstance(star.parent, exp.Count) and any(table.name.lower() == SETTINGS for table in tables)


def _is_cte(table: exp.Table) -> bool:
    """Say whether a name refers to a CTE. In `with sites as (from sites)`, the inner one does not."""
    node: exp.Expr = table
    while (parent := node.parent) is not None:
        visible: list[exp.Expr] = []
        if isinstance(parent, exp.With):
            visible = parent.expressions if parent.recursive else parent.expressions[: node.index]
        elif (clause := parent.args.get("with_")) is not None and clause is not node:
            visible = clause.expressions
        if any(cte.alias.lower() == table.name.lower() for cte in visible):
            return True
        node = parent
    return False
