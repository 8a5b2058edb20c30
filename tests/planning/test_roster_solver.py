"""The roster solver against trying every roster, on small random problems."""

import itertools
import math
import time
from dataclasses import replace

import numpy as np
import pytest

from pyanalytics.optimize import multiple_choice_knapsack, roster_program, roster_search, roster_tree, site_frontier
from pyanalytics.optimize.budgeted_roster import best_roster
from pyanalytics.optimize.coverage import Coverage
from pyanalytics.optimize.greedy_roster import greedy_rosters, quick_rosters
from pyanalytics.optimize.roster_coverage import RosterProblem, Staffing


def random_case(seed):
    """Return trips and a problem. Amounts are few and round, so that rosters often tie."""
    rng = np.random.default_rng(seed)
    shifts = rng.integers(1, 4)
    sites = [0, 7, 5, 3][shifts]
    ramps = rng.choice([0, 1, 1, 1, 2, 3], sites)
    share = rng.choice([1, 2, 2, 3], shifts).astype(float)
    share *= rng.choice([1, 1, 0.8]) / share.sum()
    hours = rng.choice([2, 3, 3, 5.5], shifts)
    ends = np.array([pair for pair in itertools.permutations(range(-1, sites), 2) if rng.random() < 0.5] + [(-1, 0)])
    trips = *ends.T, rng.choice([1, 2, 2, 9], len(ends)) * rng.choice([1e-6, 1, 1, 1e7])
    coverage = Coverage.from_trips(sites, *trips)
    allowed = (ramps > 0) & (rng.random(sites) < 0.9)
    locked = allowed & (rng.random(sites) < 0.15)
    has_target = rng.random() < 0.35
    problem = RosterProblem(
        Staffing(coverage, ramps, hours, share),
        allowed,
        locked,
        hours=None if has_target and rng.random() < 0.7 else float(locked.sum() * hours.min() + rng.integers(0, 25)),
        stations=int(locked.sum() + rng.integers(0, 3)) if rng.random() < 0.3 else None,
        target=rng.choice([0.1, 0.25, 0.5, 0.8]) * coverage.total if has_target else None,
        unlike=((~locked & (rng.random(sites) < 0.5), 1),) if rng.random() < 0.25 else (),
    )
    return trips, problem


def with_named_ramps(seed):
    """Return a case whose groups of ramps are shuffled among fewer sites, some with a least number of hours."""
    (trips, problem), rng = random_case(seed), np.random.default_rng([seed, 1])
    staffing = problem.staffing
    site = rng.integers(0, len(staffing.ramps), len(staffing.ramps))
    weight = rng.choice([0, 1, 1, 1.01, 4], len(site))
    staffing = replace(staffing, site=site, ramp_share=weight / np.maximum(np.bincount(site, weight)[site], 1))
    allowed = problem.allowed & (staffing.by_site(staffing.ramps) > 0)
    sets = [np.arange(len(site)) == group for group in range(len(site))] + [site == each for each in np.unique(site)]
    least = tuple((groups, rng.choice([1, 3, 5.5, 8])) for groups in sets if rng.random() < 0.12)
    return trips, replace(
        problem, staffing=staffing, allowed=allowed, locked=problem.locked & allowed, least_hours=least
    )


def score(trips, problem, rosters):
    """Return each roster's boats and hours, straight from their definitions, and whether it keeps the limits."""
    (origin, destination, boats), staffing = trips, problem.staffing
    at_site = staffing.site_of[:, None] == np.arange(len(problem.allowed))
    per_ramp = (1 if staffing.ramp_share is None else staffing.ramp_share) / np.maximum(staffing.ramps, 1)
    met = np.pad((rosters * staffing.share).sum(axis=2) * per_ramp @ at_site, ((0, 0), (0, 1)))
    inspected = (boats * (1 - (1 - met[:, origin]) * (1 - met[:, destination]))).sum(axis=1)
    hours, staffed = (rosters * staffing.hours).sum(axis=(1, 2)), rosters.any(axis=2) @ at_site
    fits = staffed[:, problem.locked].all(axis=1) & ~staffed[:, ~problem.allowed].any(axis=1)
    fits &= (rosters <= staffing.ramps[:, None]).all(axis=(1, 2))
    fits &= hours <= (math.inf if problem.hours is None else problem.hours)
    fits &= inspected >= (problem.target or 0) * (1 - 1e-12)
    fits &= staffed.sum(axis=1) <= (math.inf if problem.stations is None else problem.stations)
    for sites, most in problem.unlike:
        fits &= staffed[:, sites].sum(axis=1) <= most
    for groups, least in problem.least_hours:
        fits &= (rosters[:, groups] * staffing.hours).sum(axis=(1, 2)) >= least
    return inspected, hours, fits


def by_trying_all(trips, problem):
    """Return the boats and hours of the best roster, or None."""
    shape = problem.staffing.reach.shape
    choices = np.repeat(problem.staffing.ramps * problem.allowed[problem.staffing.site_of] + 1, shape[1])
    boats, hours, fits = score(trips, problem, np.indices(choices).reshape(len(choices), -1).T.reshape(-1, *shape))
    if not fits.any():
        return None
    boats, hours = boats[fits], hours[fits]
    if problem.target is None:
        return boats.max(), hours[boats >= boats.max() * (1 - 1e-12)].min()
    return boats[hours == hours.min()].max(), hours.min()


CASES = pytest.mark.parametrize("case", [random_case, with_named_ramps])


def check(case, seed):
    trips, problem = case(seed)
    best, result = by_trying_all(trips, problem), best_roster(problem, time.monotonic() + 60)
    assert (result.is_proven, result.gap, result.chosen is None) == (True, 0, best is None), seed
    if best is not None:
        (boats,), (hours,), (fits,) = score(trips, problem, result.chosen[None])
        assert fits, seed
        assert (boats, hours) == pytest.approx(best, rel=1e-9, abs=0), seed
        assert problem.staffing.inspected(result.chosen) == pytest.approx(boats, rel=1e-9, abs=0), seed


@CASES
def test_the_roster_is_the_best_and_of_equal_ones_has_the_fewest_hours(case):
    for seed in range(100):
        check(case, seed)


@CASES
def test_choices_that_the_relaxation_settles_never_cut_off_the_best_roster(case, monkeypatch):
    # These problems are so small that they would otherwise go straight to milp.
    monkeypatch.setattr(roster_search, "CORE", 1)
    monkeypatch.setattr(roster_tree, "MOST_NODES", 0)
    for seed in range(80, 110):
        check(case, seed)


@CASES
@pytest.mark.parametrize(
    ("module", "limit", "most"),
    [
        (roster_tree, "MOST_LISTED", 0),
        (multiple_choice_knapsack, "MOST_CANDIDATES", 12),
        (site_frontier, "MOST_POINTS", 4),
    ],
)
def test_a_tree_that_runs_out_of_room_still_finds_the_best_roster(case, module, limit, most, monkeypatch):
    monkeypatch.setattr(module, limit, most)
    for seed in range(200, 225):
        check(case, seed)


@CASES
def test_a_tree_that_stops_anywhere_gives_a_true_bound(case, monkeypatch):
    stopped = 0
    for seed in range(300, 360):
        trips, problem = case(seed)
        monkeypatch.setattr(roster_tree, "MOST_NODES", 1 + seed % 2)
        search = roster_search.RosterSearch(problem, math.inf)
        if search.offer(greedy_rosters(problem)[1]):
            (boats, hours), bound = (
                by_trying_all(trips, problem),
                roster_tree.explore(search, search.frontiers, math.inf),
            )
            assert (boats if problem.target is None else -hours) <= bound + 1e-9 * abs(bound), seed
            stopped += bound > search.value
    assert stopped


@CASES
def test_a_quick_roster_keeps_the_limits_and_has_a_true_gap(case):
    proven = short = 0
    for seed in range(60):
        trips, problem = case(seed)
        problem = replace(problem, target=None, hours=4.0 + seed % 20)
        (quick,) = quick_rosters(problem, [problem.hours])
        if quick.chosen is not None:
            (best, _), ((boats,), _, (fits,)) = by_trying_all(trips, problem), score(trips, problem, quick.chosen[None])
            assert fits, seed
            assert boats >= best * (1 - quick.gap - 1e-9), seed
            proven, short = proven + (quick.is_proven and boats > 0), short + (boats < best * (1 - 1e-9))
    assert proven > 5
    assert short


def county(seed, shifts):
    """Return a county of 25 lakes that all exchange boats, with one to three nearly equal ramps each."""
    rng = np.random.default_rng(seed)
    size, (origin, destination) = rng.lognormal(0, 1, 25), np.indices((8, 17)).reshape(2, -1)
    boats = size[origin] * size[destination + 8] * rng.lognormal(0, 0.5, len(origin))
    site = np.repeat(np.arange(25), rng.integers(1, 4, 25))
    weight, hours = rng.lognormal(0, 0.03, len(site)), rng.integers(4, 23, shifts) * 7.0
    share = hours * rng.lognormal(0, 0.4, shifts)
    groups = site, weight / np.bincount(site, weight)[site]
    coverage = Coverage.from_trips(25, origin, destination + 8, boats)
    staffing = Staffing(coverage, np.ones_like(site), hours, share / share.sum(), *groups)
    return RosterProblem(staffing, np.ones(25, dtype=bool), np.zeros(25, dtype=bool), hours=5.3 * hours.sum())


def test_the_tree_and_the_integer_program_agree_on_a_county(monkeypatch):
    problems = [county(seed, 3) for seed in range(3)]
    by_tree = [best_roster(problem, math.inf) for problem in problems]
    monkeypatch.setattr(roster_tree, "MOST_NODES", 0)
    for problem, found in zip(problems, by_tree, strict=True):
        assert found.chosen.tolist() == best_roster(problem, math.inf).chosen.tolist()


def test_the_tree_alone_proves_a_county_with_a_shift_for_each_month(monkeypatch):
    monkeypatch.delattr(roster_search.RosterSearch, "_relax")
    problem = county(0, 20)
    for_hours = best_roster(problem, math.inf)
    for_target = best_roster(replace(problem, hours=None, target=problem.value(for_hours.chosen)), math.inf)
    assert (for_hours.is_proven, for_target.is_proven) == (True, True)
    assert for_hours.chosen.tolist() == for_target.chosen.tolist()


def test_least_hours_that_take_the_whole_budget_or_more_need_no_integer_program(monkeypatch):
    monkeypatch.delattr(roster_search.RosterSearch, "_relax")
    problem = county(0, 20)
    staffing = problem.staffing
    # Each of these lakes can get exactly its least hours, from the first two shifts.
    least = tuple((staffing.site_of == site, staffing.hours[:2].sum()) for site in range(6))
    needed = 6 * staffing.hours[:2].sum()
    exact, short = (best_roster(replace(problem, least_hours=least, hours=needed - less), math.inf) for less in (0, 1))
    assert (exact.is_proven, staffing.hours_of(exact.chosen)) == (True, needed)
    assert (short.is_proven, short.chosen) == (True, None)


def test_with_pairs_left_out_a_roster_is_called_proven_only_if_it_is_the_best(monkeypatch):
    monkeypatch.setattr(roster_program, "MOST_PAIRS", 2)
    monkeypatch.setattr(roster_tree, "MOST_NODES", 0)
    unproven = 0
    for seed in range(15):
        trips, problem = random_case(seed)
        problem = replace(problem, target=None, hours=problem.hours or 30.0)
        (best, _), result = by_trying_all(trips, problem), best_roster(problem, time.monotonic() + 60)
        assert problem.staffing.inspected(result.chosen) >= best * (1 - result.gap - 1e-9), seed
        unproven += not result.is_proven
    assert unproven


def test_with_no_time_the_roster_is_as_good_as_greedy_and_its_gap_is_true():
    short = 0
    for seed in range(60):
        trips, problem = random_case(seed)
        greedy = [problem.value(roster) for roster in greedy_rosters(problem) if problem.permits(roster)]
        if not greedy:
            continue
        (boats, hours), result = by_trying_all(trips, problem), best_roster(problem, deadline=0.0)
        found, best = problem.value(result.chosen), boats if problem.target is None else -hours
        assert found >= max(greedy) - 1e-9 * abs(found), seed
        assert best - found <= (result.gap + 1e-9) * max(abs(best), abs(found)), seed
        short += best - found > 1e-9 * abs(best)
    assert short
