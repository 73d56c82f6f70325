import pytest

import leibiao


@pytest.mark.parametrize(
    ("base", "steps", "number"),
    [
        ("机器人技术", ["area=Japan"], "TP24(313)"),
        ("K928.6", ["china-period=唐代"], "K928.642"),
        ("F512.7", ["china-area=北京", "special=3", "letters=XC"], "F512.713XC"),
        ("J905", ["china-area=浙江"], "J905.255"),
        ("J905", ["area=2", "china-area=55"], "J905.255"),
        ("TP24", ["area=2", "china-area=55"], "TP24(255)"),
        ("O1", ["general=手册"], "O1-62"),
        ("C91", ["general=53"], "C91-53"),
        ("F13/17", ["area=712"], "F171.2"),
        ("TU473.1+6", ["general=-62"], "TU473.1+6-62"),
        ("H319.4", ["with=I3/7", "area=712"], "H319.4:I712"),
        ("中国地理", ["place=北京"], "K92:D110000"),
    ],
)
def test_steps_by_code_or_name(base, steps, number):
    assert leibiao.compose(base, steps).number == number


@pytest.mark.parametrize(
    ("base", "steps", "rule"),
    [
        ("R711", ["period=5", "area=711"], "area comes before"),
        ("P942", ["like=P941.73"], "in their order"),
        ("G649.3/7", ["area=313", "like=F2"], "the class that the instruction names"),
        ("K3/7", ["area=2"], "inside it"),
        ("B21/26", ["special=5"], "inside it"),
        ("O1", ["special=1"], "only an instruction"),
        ("O1", ["general=-08"], "withdrawn"),
        ("TP24", ["area=亚特兰蒂斯"], "one entry"),
        ("一般性问题", [], "one entry"),
        ("TP24(313)", [], "one class"),
        ("K92", ["language=chi", "area=2"], "four auxiliary tables"),
    ],
)
def test_a_refusal_names_its_rule(base, steps, rule):
    with pytest.raises(leibiao.RuleError) as refusal:
        leibiao.compose(base, steps)
    assert rule in refusal.value.rule


def test_unknown_instructions_bring_a_warning():
    assert "unknown to this excerpt" in leibiao.compose("O1", ["area=313"]).warnings[0]
    assert leibiao.compose("TP24", ["area=313"]).warnings == ()


def test_a_step_that_is_none_is_wrong_usage(run):
    assert run("compose", "O1", "colour=red").status == 2
