import networkx as nx
import pytest
import xlsxwriter

from core.errors import InputError
from core.exchange.networks import reader as networks
from core.exchange.networks.edge_columns import guess_columns
from core.exchange.sheets import text_sheet

PAIRS = {frozenset(pair) for pair in (("José", "Ana"), ("Ana", "007"), ("007", "7"))}


def pairs_of(network):
    return {frozenset(map(network.graph.name, edge)) for edge in network.graph.edges.tolist()}


def read(tmp_path, content):
    path = tmp_path / "network"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return networks.read_network(path)


@pytest.mark.parametrize(
    "content",
    [
        "José,Ana\nAna,007\n007,7\n",
        "source,target\nJosé, Ana\n\n,\nAna,007\n007,7",
        "Persona;Pareja;Peso\r\nJosé;Ana;0,5\r\nAna;007;1,5\r\n007;7;2\r\n".encode("cp1252"),
        "Pessoa 1\tPessoa 2\nJosé\tAna\nAna\t007\n007\t7\n".encode("utf-16"),
        "# a comment, with a comma\nJosé   Ana\n Ana 007 3\n007 7\n",
        'sep=;\nRed de contactos;\nid;día;origen;destino\n1;9;José;Ana\n2;9;Ana;="007"\n3;9;007;7\nFuente: MSP\n',
        ",a,b,day\n0,Jose\u0301,Ana,3\n1,Ana,007,4\n2,007,7,5\n",
    ],
    ids=range(7),
)
def test_an_edge_list_reads_the_same_however_it_was_saved(tmp_path, content):
    network, _ = read(tmp_path, content)
    assert (pairs_of(network), network.graph.size) == (PAIRS, 4)


@pytest.mark.parametrize(
    ("text", "has_header"),
    [
        ("a,b\nb,c", False),
        ("P1,P2\nP2,P3", False),
        ("Persona 1,Persona 2\nPersona 3,Persona 4", False),
        ("u,v\n1,2\n2,3", True),
        ("1,2", False),
    ],
)
def test_a_header_is_told_from_a_first_pair(text, has_header):
    assert guess_columns(text_sheet(text)).has_header == has_header


def test_what_was_merged_or_dropped_is_counted(tmp_path):
    network, notes = read(tmp_path, "1,2\n2,1\n1,2\n3,3\n4,NA\n5,NA\n")
    assert (network.graph.size, len(network.graph.edges)) == (5, 1)
    assert {"Repeated pairs merged: 2.", "Self-links dropped: 1.", "People without partners: 3."} <= set(
        map(str, notes)
    )


def test_a_workbook_keeps_text_and_numbers_apart_and_finds_its_sheet(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "network.xlsx") as book:
        book.add_worksheet("Cover").write_row(0, 0, ["Contacts", "2024"])
        sheet = book.add_worksheet("Pairs")
        for line, cells in enumerate([["From", "To"], ["José", "Ana"], ["Ana", "007"], ["007", 7]], 2):
            sheet.write_row(line, 1, cells)
    assert pairs_of(networks.read_network(tmp_path / "network.xlsx")[0]) == PAIRS


def test_graphml_brings_its_states(tmp_path):
    graph = nx.DiGraph([tuple(pair) for pair in PAIRS])
    graph.add_node("Ana", estado="no infecciosa")
    nx.write_graphml(graph, tmp_path / "network.graphml")
    network, _ = networks.read_network(tmp_path / "network.graphml")
    assert (pairs_of(network), network.states[network.graph.find("Ana")]) == (PAIRS, 2)


def test_states_are_matched_by_name_before_the_names_are_dropped():
    sheet = text_sheet("Ana,Luis\nLuis,Eva")
    contacts = networks.read_edges(sheet, guess_columns(sheet))
    networks.read_states(contacts, [text_sheet("Edad;Estado;Nombre\n30;Infecciosa;Eva\n41;não infecciosa;Ana")])
    network, _ = contacts.finish(keep_names=False)
    assert (network.graph.names, network.states.tolist()) == (None, [2, 0, 1])
    with pytest.raises(InputError, match="row 2, column 2: “maybe”"):
        networks.read_states(contacts, [text_sheet("Eva,red\nAna,maybe")])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "No partnerships"),
        (b"one\ntwo\n", "No partnerships"),
        (b"PK\x03\x04junk", "damaged"),
        (b"<graphml><graph><node", "GraphML is damaged"),
        (b'1,2\n"2,3\n' + b"4,5\n" * 30, "Row 2 opens a quotation"),
        (b'1,2\n"2,3\n4,5\n', "Row 2 opens a quotation"),
    ],
    ids=range(6),
)
def test_a_damaged_file_is_explained(tmp_path, content, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, content)
