import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.numbers import AmbiguousNumber, NotANumber, NumberStyle, parse_amount, parse_number


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("0,54", 0.54), ("0.54", 0.54), (" ,5 ", 0.5), ("3,14", 3.14), ("0.020", 0.02), ("0,026", 0.026),
        ("1,0000", 1), ("1234,567", 1234.567), ("1 000", 1000), ("100\u202f000", 1e5), ("1.000.000", 1e6),
        ("1,000,000", 1e6), ("1.000,5", 1000.5), ("1,000.5", 1000.5), ("1 000,250", 1000.25), ("1,5e-3", 0.0015),
        ("−2", -2), ("5.", 5),
    ],
)  # fmt: skip
def test_either_decimal_mark_is_read(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize("text", ["1.000", "1,000", "100.000", "-2,500"])
def test_a_mark_before_three_digits_is_never_guessed(text):
    with pytest.raises(AmbiguousNumber) as doubt:
        parse_number(text)
    assert doubt.value.as_thousands == pytest.approx(1000 * doubt.value.as_decimal)


@pytest.mark.parametrize(
    "text", ["", ".", "abc", "nan", "inf", "1e999", "1.2.3", "1,00,0", "1 2", "1.000,000.5", "1_0"]
)
def test_other_text_is_refused(text):
    with pytest.raises(NotANumber):
        parse_number(text)


@given(st.floats(-1e12, 1e12, allow_subnormal=False) | st.sampled_from([1.234, 100.125]), st.sampled_from(".,"))
def test_what_a_field_shows_reads_back(value, mark):
    assert parse_number(NumberStyle(mark).editable(value)) == pytest.approx(value, rel=1e-9, abs=0)


def test_numbers_are_written_in_the_style_of_the_language():
    style = NumberStyle(",")
    assert [style.rounded(value) for value in (7.2279, 2014, 15300.4, 100, float("nan"))] == [
        "7,23", "2014", "15\u202f300", "100", "—",
    ]  # fmt: skip
    assert style.fixed(-0.0001, 2) == "0,00"


@pytest.mark.parametrize(
    ("text", "value"),
    [("2 millones", 2e6), ("13,5 Milhões", 13.5e6), ("1.2 million", 1.2e6), ("450 mil", 45e4), ("450.000", 45e4)],
)
def test_an_amount_may_be_in_words_and_has_no_three_decimals(text, value):
    assert parse_amount(text, in_english=False) == value


@pytest.mark.parametrize(
    ("text", "in_english"), [("2 mil", True), ("1.500 millones", False), ("2 mil millones", False), ("millones", False)]
)
def test_an_amount_in_words_is_never_guessed(text, in_english):
    with pytest.raises((NotANumber, AmbiguousNumber)):
        parse_amount(text, in_english)
