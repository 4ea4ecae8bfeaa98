import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import nnls

from tribo.numerics.laplace import invert
from tribo.numerics.prony import Prony
from tribo.numerics.prony_fit import fit_terms, fit_tolerance
from tribo.numerics.prony_samples import PronySamples

terms = st.lists(st.tuples(st.floats(0.05, 1), st.floats(0.8, 3)), min_size=1, max_size=5)


def series_of(pairs, equilibrium=0.0):
    amplitudes, gaps = np.array(pairs).T
    return Prony(amplitudes, np.exp(np.cumsum(gaps)), equilibrium)


def sampled(series, in_time, relative):
    if in_time:
        times = np.geomspace(0.05 / series.rates[-1], 5 / series.rates[0], 90)
        return PronySamples.of(times, series.step(times), in_time=True, relative=relative)
    frequencies = np.geomspace(series.rates[0] / 10, 10 * series.rates[-1], 60)
    return PronySamples.of(frequencies, series.modulus(1j * frequencies), in_time=False, relative=relative)


@given(terms)
def test_the_modulus_is_the_transform_of_the_step(pairs):
    series, times = series_of(pairs, 0.2), np.geomspace(1e-4, 10, 6)
    assert invert(lambda s: series.modulus(s) / s, times) == pytest.approx(series.step(times), rel=1e-9)


@given(terms, st.sampled_from([0.0, 0.3]), st.booleans(), st.booleans())
def test_a_series_is_recovered_from_its_own_values(pairs, equilibrium, in_time, relative):
    series = series_of(pairs, equilibrium)
    samples = sampled(series, in_time, relative)
    found = fit_terms(samples, len(series)).series
    assert found.rates == pytest.approx(series.rates, rel=1e-4)
    assert found.amplitudes == pytest.approx(series.amplitudes, rel=1e-4)
    assert found.equilibrium == pytest.approx(equilibrium, abs=1e-6)
    shortest = fit_tolerance(samples, 1e-6)
    assert shortest.misfit <= 1e-6
    assert len(shortest.series) <= len(series)


@given(st.lists(st.floats(-1, 1), min_size=40, max_size=40), st.integers(1, 6), st.booleans())
def test_a_fit_to_any_data_is_passive(values, count, in_time):
    points, values = np.geomspace(0.1, 100, 20), np.array([1.0, *values[1:]])
    samples = PronySamples.of(
        points, values[:20] if in_time else values[:20] + 1j * values[20:], in_time=in_time
    )
    fit = fit_terms(samples, count)
    moduli = fit.series.modulus(1j * np.geomspace(1e-6, 1e8, 60))
    assert len(fit.series) <= count
    assert fit.misfit <= 1 + 1e-12  # no worse than no series at all
    assert np.all(moduli.imag > 0) or not len(fit.series)
    assert np.all(np.diff(moduli.real) >= -1e-14 * moduli.real[-1])
    assert np.all(np.diff(fit.series.step(np.geomspace(1e-6, 1e6, 60))) <= 0)


def power_law():
    times = np.geomspace(1e-4, 1e4, 161)
    return PronySamples.of(times, 1 + 9 * (1 + times / 1e-3) ** -0.3, in_time=True, relative=True)


def test_two_terms_beat_an_exhaustive_search():
    samples = power_law()
    rates = np.geomspace(*samples.rate_range, 50)
    decays = np.exp(-np.outer(samples.points, [*rates, 0])) / samples.values.T
    least = min(nnls(decays[:, [i, j, -1]], np.ones(161))[1] for i in range(50) for j in range(i))
    assert 0.9 * least <= fit_terms(samples, 2).misfit * np.sqrt(161) <= least


@pytest.mark.parametrize("tolerance", [0.05, 0.01, 1e-3, 1e-4])
def test_a_tolerance_takes_the_fewest_terms(tolerance):
    samples = power_law()
    fit = fit_tolerance(samples, tolerance)
    errors = fit.series.step(samples.points) / samples.values[0] - 1
    assert fit.misfit == pytest.approx(np.sqrt(np.mean(errors**2)))
    assert fit.misfit <= tolerance < fit_terms(samples, len(fit.series) - 1).misfit


def test_thirty_decades_need_no_guess():
    times = np.geomspace(1e-3, 1e28, 480)
    values = 80 + 1600 / (1 + (times / 1e17) ** 0.25)
    fit = fit_tolerance(PronySamples.of(times, values, in_time=True, relative=True), 0.01)
    assert fit.misfit <= 0.01
    assert len(fit.series) <= 20


def test_a_long_noisy_record_is_fitted_to_its_noise_and_no_further():
    times, series = np.linspace(0, 50, 50_000), Prony(np.array([2.0, 1.0]), np.array([0.2, 3.0]), 1.0)
    values = series.step(times) * (1 + 0.02 * np.random.default_rng(0).standard_normal(len(times)))
    fit = fit_tolerance(PronySamples.of(times, values, in_time=True, relative=True), 1e-3)
    assert fit.misfit == pytest.approx(0.02, rel=0.03)
    assert fit.series.rates == pytest.approx(series.rates, rel=0.03)


@pytest.mark.parametrize(("amplitude", "rate"), [(-1, 1), (1, 0), (1, -1), (np.nan, 1)])
def test_a_series_that_could_create_energy_is_refused(amplitude, rate):
    with pytest.raises(ValueError, match="Prony series needs"):
        Prony(np.array([amplitude]), np.array([rate]))
