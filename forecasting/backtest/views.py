from collections import defaultdict
from datetime import date
from typing import Any

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.ticker import MaxNLocator

from core.charts import ACCENT, INK, PALE, WARNING, chart, percentages, plain_numbers
from core.forms import RecordForm
from core.pages import FormPage, Page
from core.templatetags.formats import percent
from forecasting.backtest.models import Backtest
from forecasting.backtest.replay import METHODS, Window, summarize
from forecasting.backtest.services import request_backtest

GREY = "#8795a1"


class BacktestForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Backtest
        fields = ["start", "end", "horizon_days", "service_level"]

    def submit(self) -> Backtest:
        return request_backtest(user=self.user, backtest=self.instance)


class BacktestAdd(FormPage):
    title = "Run a backtest"
    explanation = "At each cutoff, the forecast sees only what had happened by then."
    needs_all_sites = True
    form_class = BacktestForm
    button = "Run"
    success_message = "The backtest has started."


class BacktestList(Page):
    title = "Backtests"
    template_name = "forecasting/backtests.html"
    needs_all_sites = True
    queryset = Backtest.objects.defer("windows")

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        return super().get_context_data(backtests=self.get_queryset()[:50], **context)


class BacktestPage(Page):
    title = "{record}"
    template_name = "forecasting/backtest.html"
    needs_all_sites = True
    queryset = Backtest.objects.all()

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        if summary := self.record.summary:
            parts = [_part_row(code, windows) for code, windows in self.by_part().items()]
            parts.sort(key=lambda row: row["rival"]["pinball_loss"] - row["ours"]["pinball_loss"])
            context |= {
                "scores": [{**row, "name": METHODS[row["method"]]} for row in summary],
                "overall": _part_row("", self.record.windows),
                "target": self.target(),
                "parts": Paginator(parts, 50).get_page(self.request.GET.get("page")),
                "lost": sum(row["is_lost"] for row in parts),
                "shown": self.shown(),
            }
        return super().get_context_data(**context)

    def by_part(self) -> dict[str, list[Window]]:
        parts = defaultdict(list)
        for window in self.record.windows:
            parts[window["part"]].append(window)
        return dict(parts)

    def shown(self) -> str:
        """The part that was asked for, or else the one that was used most."""
        parts = self.by_part()
        busiest = max(parts, key=lambda code: sum(window["actual"] for window in parts[code]))
        if (code := self.request.GET.get("part", busiest)) not in parts:
            raise Http404("This backtest has no such part.")
        return code

    def target(self) -> float:
        windows: list[Window] = self.record.windows
        return sum(window["service_level"] for window in windows) / len(windows)


def _part_row(code: str, windows: list[Window]) -> dict[str, Any]:
    ours, *others = summarize(windows)
    rival = min(others, key=lambda row: row["pinball_loss"])
    return {
        "code": code,
        "windows": len(windows),
        "ours": ours,
        "rival": {**rival, "name": METHODS[rival["method"]]},
        "is_lost": rival["pinball_loss"] < ours["pinball_loss"] - 1e-9,
    }


class CoverageChart(BacktestPage):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if not self.record.summary:
            raise Http404("This backtest has no results.")
        response = HttpResponse()
        self.draw(response)
        return response

    def draw(self, response: HttpResponse) -> None:
        rows, target = self.record.summary, self.target()
        with chart(response, "Windows in which the stock sufficed", "") as axes:
            bars = axes.barh(
                [METHODS[row["method"]] for row in rows],
                [row["coverage"] for row in rows],
                color=[ACCENT] + [PALE] * (len(rows) - 1),
            )
            labels = axes.bar_label(
                bars, [percent(row["coverage"]) for row in rows], label_type="center"
            )
            labels[0].set_color("white")
            axes.axvline(target, color=WARNING, ls="--", lw=1, label=f"Target, {percent(target)}")
            axes.set_xlim(0, 1)
            axes.invert_yaxis()
            axes.grid(axis="y", visible=False)
            axes.xaxis.set_major_formatter(percentages())


class HistoryChart(CoverageChart):
    def draw(self, response: HttpResponse) -> None:
        windows = self.by_part()[self.shown()]
        cutoffs: Any = [date.fromisoformat(window["cutoff"]) for window in windows]
        with chart(response, "Start of the window", "Units") as axes:
            for method, colour in (("sparecast", ACCENT), ("plain_weibull", GREY)):
                levels = [window["levels"][method] for window in windows]
                axes.plot(cutoffs, levels, "-_", color=colour, label=METHODS[method])
            used = [window["actual"] for window in windows]
            colours = [WARNING if w["actual"] > w["stock_level"] else INK for w in windows]
            axes.scatter([], [], 22, INK, label="Used")
            axes.scatter(cutoffs, used, 22, colours, zorder=3, clip_on=False)
            axes.set_ylim(0, max(1.08 * axes.get_ylim()[1], 1))
            dates = AutoDateLocator(minticks=3, maxticks=6)  # type: ignore[no-untyped-call]
            axes.xaxis.set_major_locator(dates)
            axes.xaxis.set_major_formatter(ConciseDateFormatter(dates))  # type: ignore[no-untyped-call]
            axes.yaxis.set_major_locator(MaxNLocator(integer=True))
            axes.yaxis.set_major_formatter(plain_numbers())
