"""Put text in the statements that take no parameters: DDL, comments and ATTACH."""


def identifier(name: str) -> str:
    """Quote a table's or column's name.

    >>> print(identifier('a "b"'))
    "a ""b\"\"\"
    """
    return '"' + name.replace('"', '""') + '"'


def literal(text: object) -> str:
    """Quote a string.

    >>> print(literal("O'Brien"))
    'O''Brien'
    """
    return "'" + str(text).replace("'", "''") + "'"
