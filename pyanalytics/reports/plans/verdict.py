"""The sentences that answer a board's question: what a plan inspects, for what, and against what is done now."""

from pyanalytics.errors import counted, roughly
from pyanalytics.planning.results import Plan

REGIONS_NAMED = 4


def title(plan: Plan) -> str:
    area = ", ".join(plan.regions) if len(plan.regions) <= REGIONS_NAMED else counted(len(plan.regions), "region")
    return area if plan.infective_boats is None else f"{area}; species: {', '.join(plan.species)}"


def headline(plan: Plan) -> list[str]:
    lines = [verdict(plan, "best"), *_against_today(plan)]
    if plan.all_boats is not None:
        aim = "all boats count alike" if plan.status == "given" else "the roster inspects the most boats"
        lines.append(f"Infestation is unknown, so {aim}. Each counts once as it enters, and again as it leaves.")
    return lines


def verdict(plan: Plan, best: str) -> str:
    is_measured = plan.all_boats and plan.roster and all(line.has_records for line in plan.roster)
    basis = "the boats per hour estimated from the records" if is_measured else "the estimated network"
    proofs = {
        "optimal": f"{best.capitalize()} for {basis}." if plan.is_estimated else f"Proven {best}.",
        "ranking": "By ranking, so perhaps not the best.",
        "given": "This is your roster, as given.",
    }
    proof = proofs.get(plan.status, f"Not proven (time_limit): the gap is {plan.gap or 0:.2%}.")
    if plan.is_estimated and plan.status != "optimal":
        proof += " Its boats are estimated from the records." if is_measured else f" Its boats are those of {basis}."
    effort, amount = counted(len(plan.sites), "station"), float(len(plan.sites))
    if plan.hours is not None:
        effort, amount = f"{counted(plan.hours, 'hour')} at {counted(len(plan.sites), 'site')}", plan.hours
    cost = f", at a cost of {money(plan.cost)}" * plan.has_costs
    if plan.share_inspected is None:
        return f"{effort}{cost}. {proof}"
    share = percent(plan, plan.share_inspected)
    if plan.share_low is not None and (low := _rough(plan.share_low)) != (high := _rough(plan.share_high or 0.0)):
        share += f" (likely {low} to {high})"
    weighted = ""
    if plan.weighted_share is not None:
        weighted = f" Weighted by {plan.protect}, that is {percent(plan, plan.weighted_share)}."
    return f"{effort} {'inspects' if amount == 1 else 'inspect'} {share} of {_boats(plan)}{cost}.{weighted} {proof}"


def percent(plan: Plan, share: float) -> str:
    return f"about {_rough(share)}" if plan.is_estimated else f"{share:.1%}"


def _rough(share: float) -> str:
    """Round to a whole percent, or to a tenth of one where that would read as none or all of the boats.

    >>> [_rough(share) for share in (0.0, 0.003, 0.258, 0.997)]
    ['0%', '0.3%', '26%', '99.7%']
    """
    return f"{share:.1%}" if 0.0005 < min(share, 1 - share) < 0.01 else f"{share:.0%}"


def money(amount: float) -> str:
    """Write an amount of money.

    >>> money(58000.0), money(1234.5)
    ('58,000', '1,234.50')
    """
    return f"{amount:,.2f}" if amount % 1 and round(amount, 2) == amount else f"{amount:,.15g}"


def _boats(plan: Plan) -> str:
    noun, total = ("boat", plan.all_boats) if plan.all_boats else ("infective boat", plan.infective_boats or 0.0)
    inspected = plan.boats_inspected or 0.0
    if plan.is_relative:
        return f"the {noun}s"
    if plan.is_estimated:
        return f"the {noun}s, or some {roughly(inspected):,.15g} of {roughly(total):,.15g}"
    return f"the {counted(total, noun)} ({counted(inspected, 'boat')})"


def _against_today(plan: Plan) -> list[str]:
    if plan.share_inspected_today is None or plan.gain_over_today is None:
        return []
    share = percent(plan, plan.share_inspected_today)
    gain = _gain(plan, plan.gain_over_today, plan.gain_low, plan.gain_high)
    if plan.hours_today is None:
        if not plan.stations_today:
            return ["The area has no station today."]
        stations, more = counted(plan.stations_today, "station"), len(plan.sites) - plan.stations_today
        return [
            f"Today's {stations} inspect{'s' * (plan.stations_today == 1)} {share}. {_with(more, 'station')} {gain}."
        ]
    more = round((plan.hours or 0.0) - plan.hours_today)
    lines = [f"Last season's {plan.hours_today:,.0f} hours inspected {share}. {_with(more, 'hour')} {gain}."]
    if plan.same_hours_gain is not None and plan.same_hours_gain != plan.gain_over_today:
        gain = _gain(plan, plan.same_hours_gain, plan.same_hours_gain_low, plan.same_hours_gain_high)
        lines.append(f"For last season's hours, the best roster {gain}.")
    if plan.hours_to_match_today:
        lines.append(f"Well placed, {counted(plan.hours_to_match_today, 'hour')} would match last season.")
    return lines


def _with(more: int, unit: str) -> str:
    return f"With {counted(abs(more), ('more ' if more > 0 else 'fewer ') + unit)}, this plan" if more else "This plan"


def _gain(plan: Plan, gain: float, low: float | None, high: float | None) -> str:
    """Word a difference of shares, in percentage points."""
    sign, digits = -100 if gain < 0 else 100, int(not plan.is_estimated or abs(gain) < 0.015)
    words = f"{'loses' if gain < 0 else 'gains'} {'about ' * plan.is_estimated}{sign * gain:.{digits}f} points"
    if low is None or high is None:
        return words
    if low < 0 < high:
        return f"{words} (likely between a loss of {-100 * low:.{digits}f} and a gain of {100 * high:.{digits}f})"
    least, most = sorted([abs(100 * low), abs(100 * high)])
    return f"{words} (likely {least:.{digits}f} to {most:.{digits}f})"
