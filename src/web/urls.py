"""Every route. All need a signed-in user, but for the views that say `login_not_required`."""

from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import LoginView, LogoutView
from django.urls import path
from django.views.i18n import set_language

from .views import accounts, history, plan, publish, questionnaire, records, rules, tasks, terms, week, whatif

_TERM = "terms/<int:term_id>/"

urlpatterns = [
    path("", terms.terms, name="terms"),
    path("setup/<str:token>/", accounts.setup, name="setup"),
    path("sign-in/", LoginView.as_view(template_name="sign_in.html"), name="sign_in"),
    path("sign-out/", LogoutView.as_view(), name="sign_out"),
    path("language/", login_not_required(set_language), name="language"),
    path("password/", accounts.password, name="password"),
    path("colleagues/", accounts.colleagues, name="colleagues"),
    path(_TERM, terms.overview, name="term"),
    path(f"{_TERM}delete/", terms.delete, name="delete_term"),
    path(f"{_TERM}problem.<str:ending>", terms.download, name="download"),
    path(f"{_TERM}data/calendar/", week.calendar, name="calendar"),
    path(f"{_TERM}data/rules/", rules.rules, name="rules"),
    path(f"{_TERM}data/<str:kind>/", records.listed, name="records"),
    path(f"{_TERM}data/<str:kind>/edit/", records.edit, name="record"),
    path(f"{_TERM}data/<str:kind>/delete/", records.delete, name="delete_record"),
    path(f"{_TERM}questionnaire/", questionnaire.manage, name="questionnaire"),
    path(f"{_TERM}plan/teachers/", plan.teachers, name="plan_teachers"),
    path(f"{_TERM}plan/times/", plan.times, name="plan_times"),
    path(f"{_TERM}plan/rooms/", plan.rooms, name="plan_rooms"),
    path(f"{_TERM}plan/moves/", plan.list_moves, name="moves"),
    path(f"{_TERM}plan/assign/", plan.assign, name="assign"),
    path(f"{_TERM}plan/place/", plan.place, name="place"),
    path(f"{_TERM}run/", tasks.run, name="run"),
    path(f"{_TERM}tasks/<int:task_id>/", tasks.status, name="task"),
    path(f"{_TERM}tasks/<int:task_id>/stop/", tasks.stop, name="stop"),
    path(f"{_TERM}tasks/<int:task_id>/adopt/", whatif.adopt, name="adopt"),
    path(f"{_TERM}tasks/<int:task_id>/remedy/", tasks.apply_remedy, name="remedy"),
    path(f"{_TERM}what-if/", whatif.scenarios, name="whatif"),
    path(f"{_TERM}history/", history.versions, name="history"),
    path(f"{_TERM}history/compare/", history.compare, name="compare"),
    path(f"{_TERM}history/undo/", history.undo, name="undo"),
    path(f"{_TERM}history/restore/", history.restore, name="restore"),
    path(f"{_TERM}publish/", publish.manage, name="publish"),
    path(f"{_TERM}timetable.<str:ending>", publish.download, name="export"),
    path("answer/<str:token>/", questionnaire.answer, name="answer"),
    path("public/<str:token>/", publish.public_page, name="public"),
    path("public/<str:token>/<str:name>.ics", publish.feed, name="feed"),
]
