"""What a campaign found."""

from __future__ import annotations

import base64
import html
import io
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ._errors import InputError
from ._program import ask

if TYPE_CHECKING:
    import pandas as pd

Fields = dict[str, Any]


class Result:
    """The points of a campaign. It prints as the program's table, and shows its figure too in a notebook."""

    def __init__(self, json: Fields, *, all: bool = False) -> None:
        self._all = all
        self.json = json
        """The program's JSON output, parsed."""

    @cached_property
    def table(self) -> pd.DataFrame:
        """A row per point: the swept keys, the main measure, its models, and then the other keys."""
        return _frame([row | _without(point["params"], row) for point, row in self._summaries()])

    @cached_property
    def rows(self) -> pd.DataFrame:
        """The program's tidy CSV: a row per point, measure and model."""
        import pandas as pd

        if not self.json["points"]:
            return pd.DataFrame()
        text = io.BytesIO(self._render("csv"))
        return pd.read_csv(text, keep_default_na=False, na_values=[""], float_precision="round_trip", low_memory=False)

    @cached_property
    def differences(self) -> pd.DataFrame:
        """A row per difference of a comparison, which is b less a."""
        return _frame(
            [
                _without(self._swept(d["params"]), {d["key"]: None})
                | {
                    name: d[name]
                    for name in ("target", "a", "b", "estimate", "low", "high", "significant")
                    if name in d
                }
                | _interval("relative", d.get("relative"))
                for d in self.json.get("differences", [])
            ]
        )

    @property
    def warnings(self) -> list[str]:
        """The warnings of all points, each once."""
        return list(dict.fromkeys(warning for point in self.json["points"] for warning in point["warnings"]))

    @cached_property
    def svg(self) -> str:
        """The figure of the main result."""
        return self._render("svg").decode()

    def __repr__(self) -> str:
        return self._render("table").decode().rstrip() if self.json["points"] else "no points"

    def _repr_html_(self) -> str:
        table = _frame([row for _, row in self._summaries()]).to_html(index=False, na_rep="", max_rows=60)
        try:
            figure = base64.b64encode(self.svg.encode()).decode()
        except InputError as reason:
            return f"{table}<p>No figure: {html.escape(str(reason))}</p>"
        return f'{table}<img alt="the figure of these results" src="data:image/svg+xml;base64,{figure}">'

    def _render(self, form: str) -> bytes:
        return ask("render", format=form, all=self._all, campaign=self.json)

    def _swept(self, params: Fields) -> Fields:
        return {key: params[key] for key in self.json["sweep"] if key in params}

    def _identity(self, item: Fields) -> tuple[Any, ...]:
        """Return what a point has in common with its difference from the first alternative."""
        return (*self._swept(item["params"]).values(), item.get("target"))

    def _summaries(self) -> list[tuple[Fields, Fields]]:
        differences = self.json.get("differences", [])
        compared = differences[0] if differences else {}
        by_point = {self._identity(d): d for d in differences}
        summaries = []
        for point in self.json["points"]:
            swept = self._swept(point["params"] | (point.get("given") or {}))
            row = swept | _answer(point) | _measure(point, compared.get("metric"), compared.get("scope"))
            if difference := by_point.get(self._identity(point)):
                row |= _interval("difference", difference) | _interval("relative", difference.get("relative"))
            if "engine" in point:
                row |= {"engine_used": point["engine"], "arrivals_measured": point["arrivals"]}
            summaries.append((point, row))
        return summaries


def _frame(rows: list[Fields]) -> pd.DataFrame:
    import pandas as pd  # late, since policies and environments need none of it

    # A column that only later rows have stands where the fullest row has it.
    columns = dict.fromkeys(name for row in sorted(rows, key=len, reverse=True) for name in row)
    return pd.DataFrame(rows, columns=list(columns))


def _without(fields: Fields, others: Fields) -> Fields:
    return {name: value for name, value in fields.items() if name not in others}


def _interval(name: str, interval: Fields | None) -> Fields:
    if interval is None:
        return {}
    return {name: interval["estimate"], f"{name}_low": interval["low"], f"{name}_high": interval["high"]}


def _answer(point: Fields) -> Fields:
    if "answer" not in point:
        return {}
    row = {name: point[name] for name in ("target", "answer", "settled_by")}
    if "range" in point:
        row |= {"range_low": point["range"]["low"], "range_high": point["range"]["high"]}
    return row


def _measure(point: Fields, metric: str | None, scope: str | None) -> Fields:
    """The columns of the measure that was asked about, or else of the first."""
    measures = point.get("measures", [])
    asked = (metric or point.get("metric", "blocking"), scope or "all")
    measure = next((m for m in measures if (m["metric"], m["scope"]) == asked), measures[0] if measures else None)
    if measure is None:
        return {}
    models = {model["name"]: model["value"] for model in measure["models"]}
    if simulated := measure.get("simulated"):
        main = {measure["metric"]: simulated["estimate"], "low": simulated["low"], "high": simulated["high"]}
        return main | _interval("gap", measure.get("gap")) | models
    best = (model["value"] for model in measure["models"] if model["kind"] not in ("bound", "supplied"))
    return {measure["metric"]: next(best, None)} | models
