import pytest
from django.core.management import CommandError

from tests.public_data import public_file


@pytest.fixture
def fit(command, tmp_path):
    def run(*rows, header="time,event", options=("--json",)):
        path = tmp_path / "lives.csv"
        path.write_text("\n".join([header, *rows]))
        return command("fit", path, *options)

    return run


@pytest.mark.parametrize(
    ("name", "beta", "eta"),
    [
        ("bearing_cage", 2.035319, 11792.18),
        ("generator_fan", 1.058446, 26296.8),
        ("shock_absorber", 3.16046, 27718.7),
        ("ball_bearings", 2.102, 81.88),
        ("heat_exchanger", 1.345515, 23.6199),
        ("power_transformers", 3.46597, 81.4432),
        ("excavator_teeth", 1.122835, 21.3170),
    ],
)
def test_published_fits_are_reproduced(command, name, beta, eta):
    result = command("fit", public_file(f"lives/{name}.csv"), "--json")
    assert (result["beta"], result["eta"]) == pytest.approx((beta, eta), rel=1e-4)


def test_one_failure_among_later_suspensions_is_thin_evidence(fit):
    result = fit("500,1", "300,0", "800,0", "900,0", "1200,0")
    assert (result["beta"], result["eta"]) == pytest.approx((1.70830, 2017.81), rel=1e-5)
    assert (result["failures"], result["suspensions"], result["thin_evidence"]) == (1, 4, True)


@pytest.mark.parametrize("rows", [("1000,1", "300,0"), ("5,1", "5,1"), ("5,0",)])
def test_lives_with_no_maximum_give_a_reason_and_succeed(fit, rows):
    result = fit(*rows)
    assert (result["beta"], result["eta"]) == (None, None)
    assert result["reason"] in fit(*rows, options=())


def test_a_fixed_shape_is_kept(fit):
    result = fit("300,1", "500,1", "800,0", "1000,0", options=("--shape", 2, "--json"))
    assert (result["beta"], result["eta"]) == pytest.approx((2, 994.987))


def test_early_failures_are_named_instead_of_an_absurd_mean_life(fit):
    rows = [f"{age},1,1" for age in (1, 2, 4, 9, 20, 55)] + ["2000,0,1500"]
    result = fit(*rows, header="time,event,count")
    assert (result["pattern"], result["mean_life"]) == ("early failures", None)


@pytest.mark.parametrize("time", ["-5", ""])
def test_a_negative_or_missing_time_is_refused_by_row(fit, time):
    with pytest.raises(CommandError, match="row 3, column time"):
        fit("10,1", f"{time},1")
