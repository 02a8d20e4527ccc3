"""Goal seek."""

from PySide6.QtWidgets import QFormLayout, QWidget

from core.analysis.goal_seek import Goal, Solution, solve_goal
from core.declaration.parameter import Parameter, Unit
from core.errors import InputError
from core.i18n import in_current_language, tr
from core.scenario import edits
from core.scenario.outputs import Output
from core.scenario.validation import OUTPUT_YEAR
from gui.document import Document
from gui.widgets.basics import Choice, ProblemLabel, button, column, label, row
from gui.widgets.fields import NumberField, read_field
from gui.workers.latest import LatestJob


class GoalPage(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._model = document, document.scenario.declaration
        model, scenario = self._model, document.scenario
        self.solution: Solution | None = None
        changeable = [key for key, each in model.parameters.items() if each.is_continuous and not each.at_start_only]
        self.parameter = Choice(tr("goal.parameter"), [(model.text("parameter", key), key) for key in changeable])
        figures = [
            (model.text("summary", key), key)
            for key, each in model.summary_by_key.items()
            if each.unit is not Unit.CALENDAR_YEAR
        ]
        series = [(tr("goal.in_a_year", series=model.text("series", key)), f"{key}@") for key in model.series_by_key]
        self.output = Choice(tr("goal.output"), [*figures, *series])
        self.output.choose(model.threshold)
        self.from_year, self.year = (
            NumberField(OUTPUT_YEAR, tr("goal.from_year")),
            NumberField(OUTPUT_YEAR, tr("goal.year")),
        )
        self.from_year.set_value(scenario.start_year)
        self.year.set_value(scenario.end_year - 1)
        self.kind = Choice(tr("goal.kind"), [(tr("goal.to_value"), False), (tr("goal.by_percent"), True)])
        self.amount = NumberField(Parameter("amount", "", Unit.NUMBER, 0, 1e12), tr("goal.amount"))
        self.amount.set_value(1)
        self._form, self._about = QFormLayout(), label(wrap=True)
        for widget in (self.parameter, self.from_year, self.output, self.year, self.kind, self.amount):
            self._form.addRow(label(widget.accessibleName()), widget)
            (widget.activated if isinstance(widget, Choice) else widget.textEdited).connect(self._forget)
        self.answer, self.problem = label(role="section", wrap=True), ProblemLabel()
        self.seek, self.add = button(tr("goal.seek"), self._seek, "primary"), button(tr("goal.add"), self._add)
        self.setLayout(
            column(
                self._about,
                self._form,
                row(self.seek, self.add, None),
                self.problem,
                self.answer,
                None,
                margin=10,
                spacing=10,
            )
        )
        self._job = LatestJob(self)
        self._job.finished.connect(self._take)
        self._job.failed.connect(self._refuse)
        document.changed.connect(self._forget)
        document.selection_changed.connect(self._forget)
        self._forget()

    def _forget(self) -> None:
        self._job.cancel()
        self._take(None)
        self._about.setText(tr("goal.about", name=in_current_language(self._document.strategy.name)))
        self._form.setRowVisible(self.year, self.output.currentData().endswith("@"))

    def _seek(self) -> None:
        scenario, key, is_reduction = self._document.scenario, self.output.currentData(), self.kind.currentData()
        self._forget()
        try:
            output = Output(key[:-1], int(read_field(self.year))) if key.endswith("@") else Output(key)
            wanted = read_field(self.amount) / (100 if is_reduction else output.unit(self._model).screen_factor)
            goal = Goal(
                self._document.strategy,
                self.parameter.currentData(),
                int(read_field(self.from_year)),
                output,
                wanted,
                is_reduction,
            )
        except InputError as error:
            self.problem.say(error)
            return
        self.answer.setText(tr("simulation.working"))
        self._job.submit(lambda cancellation, _: solve_goal(scenario, goal, cancellation))

    def _take(self, solution: Solution | None) -> None:
        self.solution = solution
        self.answer.setText(" ".join(map(str, solution.sentences)) if solution else "")
        self.add.setEnabled(solution is not None)
        self.problem.say()

    def _refuse(self, error: Exception) -> None:
        self._take(None)
        self.problem.say(error.message if isinstance(error, InputError) else "")

    def _add(self) -> None:
        if solution := self.solution:
            scenario = self._document.scenario
            try:
                self._document.edit(edits.append_strategy(scenario, solution.strategy), select=len(scenario.strategies))
            except InputError as error:
                self.problem.say(error.message)
            else:
                self.answer.setText(tr("goal.added", name=self._document.strategy.name))
