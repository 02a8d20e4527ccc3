import json
import random

import networkx as nx
import pytest
import xlsxwriter

from core.commands import read_network as command
from core.commands.arguments import parse
from core.errors import Cancelled, InputError
from core.exchange.networks import reader as networks
from core.exchange.networks.choices import Layout, NetworkChoices
from core.exchange.networks.edge_columns import guess_columns
from core.exchange.networks.states import read_states
from core.exchange.sheets import Sheet, text_sheet, unwatched
from tests.helpers import ROOT, real_file

INPUTS = ROOT / "tests" / "inputs"
PAIRS = {frozenset(pair) for pair in (("José", "Ana"), ("Ana", "007"), ("007", "7"))}


def pairs_of(network):
    return {frozenset(map(network.graph.name, edge)) for edge in network.graph.edges.tolist()}


def read(tmp_path, content, **choices):
    path = tmp_path / "network"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return networks.read_network(path, NetworkChoices(**choices))


def size_of(network):
    return network.graph.size, len(network.graph.edges)


def contacts_of(tmp_path, text):
    (tmp_path / "network").write_text(text, "utf-8")
    source = networks.open_network(tmp_path / "network", None, unwatched)
    return networks.read_contacts(source, networks.plan_for(source, NetworkChoices()), unwatched)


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
    assert guess_columns([line.split(",") for line in text.splitlines()]).has_header == has_header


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


def test_states_are_matched_by_name_before_the_names_are_dropped(tmp_path):
    contacts = contacts_of(tmp_path, "Ana,Luis\nLuis,Eva")
    read_states(contacts, [text_sheet("Edad;Estado;Nombre\n30;Infecciosa;Eva\n41;não infecciosa;Ana")])
    network, _ = contacts.finish(keep_names=False)
    assert (network.graph.names, network.states.tolist()) == (None, [2, 0, 1])
    with pytest.raises(InputError, match="row 2, column 2: “maybe”"):
        read_states(contacts, [text_sheet("Eva,red\nAna,maybe")])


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


@pytest.mark.parametrize(
    ("name", "size", "note"),
    [
        ("adjacency-matrix.csv", (5, 5), "adjacency matrix"),
        ("code-fence-counted-as-person.csv", (3, 2), ""),
        ("default-state.graphml", (3, 2), ""),
        ("error-cell-as-person.csv", (4, 1), "missing: 3, the first on row 3"),
        ("hidden-sheet.xlsx", (4, 3), "Hidden sheets"),
        ("names-in-attribute.graphml", (2, 1), ""),
        ("neighbour-list-loses-partners.csv", (5, 6), "neighbour list"),
        ("nested-graph.graphml", (4, 3), "Groups whose members were read: 1"),
        ("pajek-with-labels.net", (4, 3), ""),
        ("two-graphs.graphml", (2, 1), "holds 2 networks"),
    ],
)
def test_each_kind_of_file_has_its_right_size(name, size, note):
    network, notes = networks.read_network(INPUTS / f"network-{name}")
    assert size_of(network) == size
    assert note in " ".join(map(str, notes))


@pytest.mark.parametrize(
    "content",
    [
        "José,Ana\nAna,José,007\n007,Ana,7\n7,007",
        "José: Ana\nAna: José, 007\n007: Ana, 7\n7: 007",
        'id,sex,partners\nJosé,M,Ana\nAna,F,"José, 007"\n007,M,"Ana, 7"\n7,F,',
        "caso;contacto 1;contacto 2;edad\nAna;José;007;30\n7;007;;41",
        "node\tneighbors\nAna\t['José', '007']\n7\t['007']\nJosé\t[]",
        "Ana,José|007\n7,007\nJosé,",
        "José,Ana\nAna,José;007\n007,Ana;7\n7,007",
        "José,Ana\nAna,José,007\n007,Ana,7.0\n7,007",
        "Quién,,Cuánto\norigen,destino,peso\nJosé,Ana,1\nAna,007,1\n007,7,1\nTotal,,3",
        ",JOSÉ,ANA,007,7\nJosé,0,1,0,0\nAna,1,0,1,0\n007,0,1,0,1\n7,0,0,1,0\nTotal,1,2,2,1",
        "José -> Ana\nAna -> 007\n007 -> 7",
        ";José;Ana;007;7\nJosé;;x\nAna;x;;x\n007;;x;;x\n7;;;x\nFuente: MSP",
        "id,7,007,Ana,José,Total\nJosé,0,0,2,0,2\nAna,0,1,0,2,3\n007,1,0,1,0,2\n7,0,1,0,0,1\nTotal,1,2,3,2,8",
        '"José" "Ana" "007" "7"\n"José" 0 1 0 0\n"Ana" 1 0 1 0\n"007" 0 1 0 1\n"7" 0 0 1 0',
        "José,Ana,007,7\n0,1,0,0\n1,0,1,0\n0,1,0,1\n0,0,1,0",
        "José,0,1,0,0\nAna,1,0,1,0\n007,0,1,0,1\n7,0,0,1,0",
        *(
            f'% a comment\r\n*Network n\r\n*vertices 4\r\n1 "José" 0.1 0.2\r\n2 Ana\r\n3 "007"\r\n4 "7"\r\n{links}'
            for links in (
                "*Arcs :1\n1 2 0.5\n*Edges\n2 3\n3 4 1 c Blue",
                "*Edgeslist\n2 1 3\n*Arcslist\n4 3\n*Partition p\n*Vertices 4\n1\n1\n2\n2",
                "*Matrix\n0 1 0 0\n1 0 1 0\n0 1\n0 1\n0 0 1 0",
            )
        ),
    ],
    ids=range(19),
)
def test_every_layout_gives_the_same_network(tmp_path, content):
    network, _ = read(tmp_path, content)
    assert (pairs_of(network), network.graph.size) == (PAIRS, 4)


def written(graph, form, name, chance):
    people = list(graph)
    match form:
        case "pairs":
            return [[name(a), name(b)] for a, b in graph.edges]
        case "weights":
            return [[name(a), name(b), chance.randint(1, 5)] for a, b in graph.edges]
        case "days":
            return [[name(a), name(b), chance.randrange(len(people)), chance.randint(0, 1)] for a, b in graph.edges]
        case "some dates":
            return [[name(a), name(b), *["2020-03-01"] * chance.randint(0, 2)] for a, b in graph.edges]
        case "neighbours":
            return [[name(a), *map(name, graph[a])] for a in people]
        case "one-sided":
            return [[name(a), *(name(b) for b in graph[a] if b > a)] for a in people]
        case "padded":
            return [[name(a), *map(name, graph[a]), *["-9"] * (len(people) + 1 - len(graph[a]))] for a in people]
        case "packed":
            return [["id", "partners"], *([name(a), " ".join(map(name, graph[a]))] for a in people)]
        case "matrix":
            return [["", *map(name, people)], *([name(a), *(int(b in graph[a]) for b in people)] for a in people)]
    return [[int(b in graph[a]) for b in people] for a in people]


@pytest.mark.parametrize(
    "form", ["pairs", "weights", "days", "some dates", "neighbours", "one-sided", "padded", "packed", "matrix", "bare"]
)
def test_a_random_network_reads_back_the_same_or_its_layout_is_asked(tmp_path, form):
    chance, asked = random.Random(form), 0
    for seed in range(40):
        size = chance.randint(6, 40)
        graph = nx.gnm_random_graph(size, chance.randint(size, 2 * size), seed)
        prefix = "" if form == "bare" else chance.choice(["", "P"])

        def name(person, prefix=prefix):
            return f"{prefix}{person + 1}"

        delimiter = chance.choice(",;\t")
        text = "\n".join(delimiter.join(map(str, cells)) for cells in written(graph, form, name, chance))
        try:
            network, _ = read(tmp_path, text)
        except InputError as error:
            assert error.message.key == "network.error.which_layout", text
            asked += 1
        else:
            assert pairs_of(network) == {frozenset(map(name, edge)) for edge in graph.edges}, text
    assert asked <= 4


@pytest.mark.parametrize(
    ("text", "sizes"),
    [
        ("1,2,3\n2,4\n5,6,7", {Layout.PAIRS: (5, 3), Layout.NEIGHBOURS: (7, 5)}),
        ('Ana,"Paz, Luis"\nEva,Juan', {Layout.PAIRS: (4, 2), Layout.NEIGHBOURS: (5, 3)}),
        (",W1,W2,W3\nM1,1,0,1\nM2,0,1,1", {Layout.MATRIX: (5, 4)}),
    ],
)
def test_a_doubtful_table_is_read_only_once_its_layout_is_given(tmp_path, text, sizes):
    with pytest.raises(InputError, match="Choose its layout"):
        read(tmp_path, text)
    assert {layout: size_of(read(tmp_path, text, layout=layout)[0]) for layout in sizes} == sizes


@pytest.mark.parametrize(
    ("text", "size"),
    [
        ("Paz, Ana;Gil, Luis\nGil, Luis;Mora, Eva", (3, 2)),
        ("source,target,contacts\n1,2,3\n2,3,1", (3, 2)),
        ("id,partner1,partner2\n1,2,3\n2,3,4\n3,4,1\n4,2,4", (4, 4)),
        ("1,Ana,Luis\n2,Luis,Eva", (3, 2)),
        ("1,2,1\n2,3,1\n3,4,2", (4, 3)),
        ("a,b\n#¡REF!,c\n#VALUE!,d", (4, 1)),
    ],
)
def test_pairs_beside_other_things_stay_pairs(tmp_path, text, size):
    assert size_of(read(tmp_path, text)[0]) == size


def test_a_real_list_of_dated_pairs_is_no_neighbour_list():
    assert size_of(networks.read_network(real_file("rocha_sexual_contacts.dat"))[0]) == (16_730, 39_044)


def test_graphml_gives_defaults_names_and_any_of_its_graphs():
    assert networks.read_network(INPUTS / "network-default-state.graphml")[0].states.tolist() == [1, 1, 0]
    assert networks.read_network(INPUTS / "network-names-in-attribute.graphml")[0].graph.names == ("Ana", "Luis")
    assert networks.read_network(INPUTS / "network-two-graphs.graphml", NetworkChoices("2"))[0].graph.names == (
        "c",
        "d",
    )


def test_people_who_share_a_name_stay_apart_and_take_states_by_their_codes(tmp_path):
    contacts = contacts_of(tmp_path, (INPUTS / "network-names-in-attribute.graphml").read_text().replace("Luis", "Ana"))
    with pytest.raises(InputError, match="Several people are called “Ana”"):
        read_states(contacts, [text_sheet("Ana,red")])
    read_states(contacts, [text_sheet("n1,red")])
    network, _ = contacts.finish(keep_names=True)
    assert (network.graph.names, network.states.tolist()) == (("Ana (n0)", "Ana (n1)"), [0, 1])


def test_a_sheet_that_cannot_be_loaded_is_named_and_the_rest_is_read(tmp_path, monkeypatch):
    odd = Sheet("Odd", text_sheet('1,2\n"2,3\n4,5\n').load)
    monkeypatch.setattr(networks, "sheets_of", lambda content: [odd, Sheet("Good", text_sheet("1,2").load)])
    network, notes = read(tmp_path, "")
    assert size_of(network) == (2, 1)
    assert "“Odd” could not be read" in str(notes[-1])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("*Vertices 2\n*Edges\n1 3", "Line 3 of this Pajek"),
        ("*Vertices 2\n*Matrix\n0 1\n1", "has 3 entries"),
        (",a,b,c,d\na,0,1,0,0\nb,1,0,#REF!,0\nc,0,1,0,0\nd,0,0,0,0", "row 3, column 4: “#REF!”"),
        ('<graphml><graph><hyperedge><endpoint node="a"/></hyperedge></graph></graphml>', "hyperedges"),
        ("graph [\n node [ id 1 ]\n]", "GML file"),
        ("digraph G {\n a -> b\n}", "DOT file"),
    ],
)
def test_what_cannot_be_read_is_refused_by_name(tmp_path, content, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, content)


@pytest.mark.parametrize("name", ["adjacency-matrix.csv", "nested-graph.graphml", "pajek-with-labels.net"])
def test_reading_can_be_cancelled(name):
    def cancel(share):
        raise Cancelled

    with pytest.raises(Cancelled):
        networks.open_network(INPUTS / f"network-{name}", None, cancel)


def test_the_command_has_the_previews_choices(tmp_path):
    (tmp_path / "table").write_text("x,y,z\nq,b,c\nq,c,d\n")

    def size(*options):
        words = ["read-network", str(tmp_path / "table"), "--json", "--language", "en", *options]
        result = json.loads(command.execute(parse(words)))
        return result["people"], result["partnerships"]

    assert [size("--columns", columns, "--header", "yes") for columns in ("2,3", "B,C", "y, z")] == [(3, 2)] * 3
    assert size("--layout", "neighbours", "--header", "no") == (7, 5)
    for option, value in (
        ("--columns", "1"),
        ("--columns", "1,9"),
        ("--layout", "x"),
        ("--header", ""),
        ("--sheet", "x"),
    ):
        with pytest.raises(InputError, match=option):
            size(option, value)


def test_a_matrix_of_decimals_is_read_and_one_with_a_stray_column_is_asked_about(tmp_path):
    assert size_of(read(tmp_path, "0.0e0 1.0e0 0.0e0\n1.0e0 0.0e0 1.0e0\n0.0e0 1.0e0 0.0e0")[0]) == (3, 2)
    with pytest.raises(InputError, match="Choose its layout"):
        read(tmp_path, ",A,B,C,note\nA,0,1,0,new\nB,1,0,1,old\nC,0,1,0,old")


def test_partners_parted_by_semicolons_after_a_comma_are_all_read(tmp_path):
    graph = nx.barabasi_albert_graph(60, 2, 1)
    text = "\n".join(f"{person}," + ";".join(map(str, graph[person])) for person in graph)
    assert size_of(read(tmp_path, text)[0]) == (60, len(graph.edges))
