from lpdeck.formats.common.name_table import NameTable


def test_names_are_found_by_number_as_the_table_grows():
    table = NameTable()
    names = [f"\u00e9{k}" for k in range(1000)]
    texts = [f" {name} ".encode() for name in names]
    assert [table.add(text, 1, len(text) - 1) for text in texts] == list(range(1000))
    assert [table.find(text, 1, len(text) - 1) for text in texts] == list(range(1000))
    assert {table.find(text, 1, len(text)) for text in texts} == {-1}
    assert (table.names(), table.name(7)) == (names, names[7])
