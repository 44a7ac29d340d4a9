"""These tests read .dat files in forms that the small decks of the other tests do not produce."""

import math

import pytest

from betaline_schema.models.calculix import Printed
from betaline_worker.decks.numbers import Unreadable
from betaline_worker.drivers.calculix import cards, dat, outputs, steps

STATIC = "*STEP\n*STATIC\n*NODE PRINT, NSET=TIP\nU\n*END STEP\n"
TIP = {"result": "displacements", "set": "TIP", "column": "vx"}


def block(*rows, title="displacements (vx,vy,vz) for set TIP"):
    return f"\n {title} and time  0.1000000E+01\n\n" + "".join(f"  {row}\n" for row in rows)


def tip(vx):
    return block(f"7 {vx:.6E} 0.000000E+00 0.000000E+00")


def read(text, output, deck=STATIC):
    """Return the output of a job in which every static step has one increment, at time 1."""
    found = cards.steps(deck)
    numbers = range(1, len(found) + 1)
    log = "".join(f" STEP  {number}\n" for number in numbers)
    sta = "".join(f"  {number}  1  1  1  0.100000E+01\n" for number in numbers)
    solved = steps.solved_steps(found, log, sta)
    return outputs.read(Printed.model_validate(output), dat.entries(text), solved).value


def test_the_step_headings_of_later_versions_decide():
    text = "".join(f"\n    S T E P       {n}\n\n    INCREMENT     1\n{tip(n)}" for n in (1, 2))
    without_requests = "*STEP\n*STATIC, TIME RESET\n*END STEP\n" * 2
    assert [read(text, TIP | {"step": n}, without_requests) for n in (1, 2)] == [1, 2]


def test_a_block_is_not_given_to_one_of_two_steps_that_both_ask_for_it():
    with pytest.raises(Unreadable, match="both step 1 and step 2"):
        read(tip(1), TIP | {"step": 1}, STATIC * 2)


def test_a_block_that_fits_no_step_is_refused():
    with pytest.raises(Unreadable, match="where no step of the deck would print it"):
        read(tip(1) + tip(2).replace("0.1000000E+01", "0.5000000E+01"), TIP)


def test_a_result_that_stops_before_the_end_of_its_step_is_refused():
    deck = STATIC.replace("*STATIC", "*MODAL DYNAMIC\n0.5, 2")
    with pytest.raises(Unreadable, match="stops at time 1, before step 1"):
        read(tip(1), TIP, deck)


def test_rows_may_have_names_and_exponents_of_three_digits():
    text = block("7 1.500000-100 0.000000E+00 0.000000E+00 L", "8 0.0E+00 0.0E+00 0.0E+00 12")
    assert read(text, TIP | {"take": "max"}) == 1.5e-100


def test_a_row_without_a_number_is_not_passed_over():
    assert math.isnan(read(tip(1) + "  8  NaN  NaN  NaN\n", TIP | {"take": "max"}))


def test_half_a_row_is_refused():
    with pytest.raises(Unreadable, match="incomplete row"):
        read(tip(1) + "  8  2.0000", TIP | {"take": "max"})


def test_state_variables_are_read_by_position_only():
    title = "internal state variables (elem, integ.pnt.,values) for set BAR"
    text = block("1 1 3.000000E+00 4.000000E+00", title=title)
    output = {"result": "internal state variables", "set": "BAR"}
    assert read(text, output | {"column": 3}) == 3
    with pytest.raises(Unreadable, match="a position from 3 to 4"):
        read(text, output | {"column": "values"})


def test_the_tables_of_nodal_diameters_go_to_their_steps():
    def step(low, high):
        card = f"*SELECT CYCLIC SYMMETRY MODES, NMIN={low}, NMAX={high}"
        return f"*STEP\n*FREQUENCY\n1\n{card}\n*END STEP\n"

    text = "".join(
        "\n  E I G E N V A L U E   O U T P U T\n\n"
        f"  {diameter}  1  0.0E+00  0.0E+00  {frequency:.7E}  0.0E+00\n"
        for diameter, frequency in enumerate([30, 20, 10])
    )
    deck, least = step(0, 1) + step(2, 2), {"result": "frequency", "mode": 1, "take": "min"}
    assert [read(text, least | {"step": n}, deck) for n in (1, 2)] == [20, 10]
    with pytest.raises(Unreadable, match="2 different numbers"):
        read(text, least | {"step": 1, "take": None}, deck)


def test_a_static_step_is_told_from_the_complex_modes_of_two_nodal_diameters():
    text = "".join(
        f"\n  E I G E N V A L U E   O U T P U T\n\n  {n}  1  0.0E+00  0.0E+00  1.0E+00  0.0E+00\n"
        f"\n  E I G E N V A L U E    N U M B E R     1\n\n  R E A L   P A R T\n{tip(3 * n)}"
        f"\n  I M A G I N A R Y   P A R T\n{tip(4 * n)}"
        for n in (1, 2)
    ) + tip(7)
    modes = "*FREQUENCY\n1\n*SELECT CYCLIC SYMMETRY MODES, NMIN=1, NMAX=2"
    deck = STATIC.replace("*STATIC", modes) + STATIC
    assert read(text, TIP | {"mode": 1, "part": "amplitude", "take": "max"}, deck) == 10
    assert read(text, TIP, deck) == 7
