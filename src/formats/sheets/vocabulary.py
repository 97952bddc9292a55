"""The sheets and columns, with every name that they go by.

Names are part of the file format, so they are here and not in the translations. The first is what an English
file is written with, the second a Portuguese one; all of them are read in either.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from ...text.language import language, later
from ...text.words import fold


def plain(name: str) -> str:
    """A name without case, accents, punctuation or a `(s)`."""
    return " ".join(re.findall(r"[a-z0-9]+", re.sub(r"\((e?s|a|as)\)", "", fold(name))))


@dataclass(frozen=True)
class Named:
    """A sheet, column or word: its `key` in a document, and its `names` in a workbook.

    The first name is the English one and the second the Portuguese. Any others are only read.
    """

    key: str
    names: str  # separated by `|`

    @property
    def title(self) -> str:
        """The name that is written, in the current language."""
        english, portuguese, *_ = self.names.split("|")
        return english if language() == "en" else portuguese

    @cached_property
    def spellings(self) -> frozenset[str]:
        """Everything that is read as this, in the form that `plain` gives."""
        return frozenset(map(plain, [self.key, *self.names.split("|")]))


@dataclass(frozen=True)
class Column(Named):
    """A column of a sheet.

    `kind` says how a cell is typed, and `refers` to which records or labels its words point.
    """

    kind: str = "id"
    note: str = ""
    refers: str = ""


@dataclass(frozen=True)
class Sheet(Named):
    """A sheet and its columns, which can be looked up by key."""

    columns: tuple[Column, ...] = ()

    def __getitem__(self, key: str) -> Column:
        return next(column for column in self.columns if column.key == key)


WORDS: Mapping[str, tuple[Named, ...]] = {
    "shift": (
        Named("morning", "morning|manhã"),
        Named("afternoon", "afternoon|tarde"),
        Named("night", "night|noite"),
        Named("day", "day|diurno"),
        Named("any", "any|qualquer"),
    ),
    "flag": (Named("true", "yes|sim|x|s|y|1|verdadeiro"), Named("false", "no|não|n|0|falso")),
    "weight": (
        Named("hard", "hard|obrigatória|obrigatório|rígida"),
        Named("off", "off|desligada|desligado|false|no|não"),
    ),
    "link": (
        Named("same_teacher", "same teacher|mesmo professor|mesmo docente"),
        Named("same_time", "same time|mesmo horário"),
        Named("different_days", "different days|dias diferentes"),
        Named(
            "together", "together|aula conjunta|joint class|juntas|conjunta|agregação|agregadas|mesma aula"
        ),
    ),
    "level": (
        Named("required", "required|obrigatório"),
        Named("high", "high|alta"),
        Named("medium", "medium|média"),
        Named("low", "low|baixa"),
    ),
}
NONE = Named("none", "none|nenhum|nenhuma|nobody|ninguém|nothing|nada")
_CHOICE_WORD = "(?:preference|preferencia|pref|choice|opcao|escolha)?"
CHOICE = re.compile(rf"{_CHOICE_WORD} ?(\d{{1,2}}) ?(?:st|nd|rd|th|a|o)? ?{_CHOICE_WORD}")
ORDINALS = ("first|primeira", "second|segunda", "third|terceira", "fourth|quarta", "fifth|quinta")

_NAME = Column("name", "Name|Nome", "text", later("Shown on timetables. Optional."))
_AWAY = Column(
    "unavailable",
    "Unavailable|Indisponível|unavailability|indisponibilidade|indisponibilidades",
    "times",
    later("Times that may not be used, such as: Fri, Mon M1-M2, Wed 7:30-12:00, night, 24M12."),
)
_LIMITS = (
    Column(
        "min_hours",
        "Min hours|Mínimo de horas|minimum hours|horas mínimas|horas min|min horas|ch mínima|carga mínima",
        "hours",
        later("The fewest teaching hours a week."),
    ),
    Column(
        "max_hours",
        "Max hours|Máximo de horas|maximum hours|horas máximas|horas max|max horas|ch máxima|carga máxima",
        "hours",
        later("The most teaching hours a week."),
    ),
    Column(
        "max_areas",
        "Max areas|Máximo de áreas|maximum areas|max áreas",
        "number",
        later("The most areas that one teacher may have."),
    ),
    Column(
        "balanced",
        "Balanced|Equilibrar|balancear|balanceado|equilibrado",
        "flag",
        later("Whether this workload is evened out with the others."),
    ),
    Column("fill", "Fill|Completar|preencher", "flag", later("Whether to give the full maximum of hours.")),
)
_CAMPUS = Column("campus", "Campus|Câmpus", "id", later("Only needed if there is more than one."), "campus")
_WEEKS = Column(
    "weeks",
    "Weeks|Semanas|periodicidade",
    "weeks",
    later(
        "Blank is every week. Otherwise: odd, even, 1-9, a range of dates, or a choice such as odd or even."
    ),
)
_NEEDS_NAMES = "Needs|Necessidades|recursos|equipamentos|equipment"
_DEMAND = (
    Column(
        "room_type",
        "Room type|Tipo de sala|tipo sala",
        "id",
        later("The type of room needed; none, if it takes no room of ours."),
        "type",
    ),
    Column(
        "rooms",
        "Rooms|Salas|allowed rooms|salas permitidas|room|sala",
        "ids",
        later("The only rooms that will do. Leave blank for any."),
        "room",
    ),
    Column(
        "needs",
        _NEEDS_NAMES,
        "needs",
        later(
            "Equipment, such as: computer: 20, projector (high). With high, medium or low it is only a wish."
        ),
        "feature",
    ),
)
_TEACHERS_NAMES = "Teachers|Professores|teacher|professor|docente|docentes"
_SECTION = Column(
    "section", "Section|Turma|disciplina|código", "id", later("The code of a section."), "section"
)
_SECTIONS = Column(
    "sections",
    "Sections|Turmas|disciplinas",
    "ids",
    later("The codes of the sections, separated by commas."),
    "section",
)
_LENGTH = Column("length", "Length|Duração|slots|tempos", "hours", later("How many slots in a row."))


def _id(names: str, note: str = later("A short code, by which other sheets refer to it.")) -> Column:
    return Column("id", f"Code|Código|cod|sigla|{names}", "id", note)


SETTINGS = Sheet(
    "settings",
    "General|Geral|configurações|configuração|parâmetros|problem|problema|calendar|calendário",
    (
        Column(
            "setting",
            "Setting|Item|key|chave|campo|field|parâmetro|configuração",
            "text",
            later("What is set."),
        ),
        Column("value", "Value|Valor", "text", later("Its value.")),
        Column("about", "Meaning|Significado", "info", later("What it means. This column is not read.")),
    ),
)
GENERAL = (
    Column("name", "Name|Nome|title|título", "text", later("The title of the timetables.")),
    Column(
        "preset",
        "Preset|Modelo|predefinição",
        "text",
        later("The university whose calendar and rules fill in what these sheets leave out."),
    ),
    Column("days", "Days|Dias", "ids", later("The teaching days.")),
    Column("closed", "Closed|Fechado|horários fechados", "times", later("Times at which nobody teaches.")),
    Column(
        "term_start",
        "Term start|Início do semestre|início|início do período",
        "date",
        later("The first day of lessons. Calendar files need it."),
    ),
    Column(
        "term_end",
        "Term end|Fim do semestre|fim|término|fim do período",
        "date",
        later("The last day of lessons."),
    ),
    Column("holidays", "Holidays|Feriados", "dates", later("Days without lessons, separated by commas.")),
    Column("timezone", "Time zone|Fuso horário|fuso", "text", later("Such as America/Sao_Paulo.")),
    Column(
        "weeks",
        "Weeks|Semanas|weeks in the term|semanas letivas|número de semanas",
        "number",
        later("How many weeks the term has. Blank counts them from its dates."),
    ),
    Column(
        "slot_hours",
        "Hours per slot|Horas por horário|horas-aula por horário|horas por tempo",
        "number",
        later("How many class hours a slot is worth. Blank is 1."),
    ),
    Column(
        "across_shifts",
        "Across shifts|Atravessar turnos|entre turnos",
        "flag",
        later("Whether a lesson may run from one shift into the next."),
    ),
    Column(
        "accept_given",
        "Accept given|Aceitar o já definido|aceitar definidos",
        "flag",
        later("Whether a rule that given teachers, times and rooms already break is only a warning."),
    ),
    Column(
        "hour_factor",
        "Hour factor|Fator de horas|fator",
        "number",
        later("The workload of one teaching hour, with its preparation."),
    ),
    Column("joint", "Joint|Conjunto", "flag", later("Whether times and rooms are chosen together.")),
    Column("format", "Format|Formato", "number", later("The version of this layout. Do not change it.")),
)
TEACHERS = Sheet(
    "teachers",
    "Teachers|Professores|docentes|teacher|professor|staff",
    (
        _id("teacher|professor|docente|siape|matrícula"),
        _NAME,
        Column(
            "role",
            "Role|Função|cargo|papel|categoria",
            "id",
            later("One of the roles. Blank is regular."),
            "role",
        ),
        Column(
            "extra_hours",
            "Extra hours|Horas extras|other duties|encargos|outros encargos|ch extra",
            "hours",
            later("Weekly hours of research and administration."),
        ),
        Column(
            "prefers",
            "Preferences|Preferências|preference|preferência|prefere",
            "ids",
            later("Areas, disciplines or sections, best first. Several as one choice are a tie."),
            "subject",
        ),
        Column(
            "must_teach",
            "Must teach|Deve lecionar|deve ministrar|obrigatórias",
            "ids",
            later("Areas, disciplines or sections that must go to this teacher."),
            "subject",
        ),
        Column(
            "can_teach",
            "Can teach|Pode lecionar|pode ministrar",
            "ids",
            later("If filled in, the teacher gets nothing else."),
            "subject",
        ),
        _AWAY,
        Column(
            "avoid", "Avoid|Evitar|evita", "times", later("Times that the teacher would rather not have.")
        ),
        Column(
            "wants",
            "Wants|Horários desejados|wanted times|preferred times|horários preferidos|deseja",
            "times",
            later("If filled in, the teacher would rather have no other times."),
        ),
        Column(
            "needs",
            _NEEDS_NAMES,
            "needs",
            later("What every room of this teacher must have, such as: ground floor."),
            "feature",
        ),
        *_LIMITS,
    ),
)
SECTIONS = Sheet(
    "sections",
    "Sections|Turmas|disciplinas|ofertas|oferta|disciplines|courses|section|seções",
    (
        _id("section|oferta"),
        Column("name", "Name|Nome|nome da disciplina", "text", _NAME.note),
        Column(
            "discipline",
            "Discipline|Disciplina|course",
            "id",
            later("Shared by parallel sections. Blank is the code."),
            "discipline",
        ),
        Column("area", "Area|Área", "id", later("The family of disciplines that teachers rank."), "area"),
        Column(
            "hours",
            "Weekly hours|CH semanal|horas|horas semanais|carga horária semanal|ch|carga horária",
            "hours",
            later(
                "Class hours in a week in which it meets; 0 if it only counts as load. A column named "
                "Semester hours is divided by the stated weeks, or by 15."
            ),
        ),
        Column(
            "semester_hours",
            "Semester hours|CH semestral|carga horária semestral|horas semestrais|ch total",
            "hours",
        ),
        Column("shift", "Shift|Turno", "shift", later("Day is morning or afternoon. Blank is any.")),
        Column(
            "cohorts",
            "Cohorts|Grupos|cohort|grupo|turmas|turma|períodos|período|etapas|etapa",
            "ids",
            later("The groups of students who attend, the main one first."),
            "cohort",
        ),
        Column(
            "students",
            "Students|Alunos|vagas|estudantes|matriculados",
            "number",
            later("How many seats it needs."),
        ),
        Column(
            "teachers",
            _TEACHERS_NAMES,
            "shares",
            later(
                "Blank lets Horarium choose. Write none if another department teaches it, or "
                "ana = 3; bia = 1 to share its hours."
            ),
            "teacher",
        ),
        Column(
            "times",
            "Fixed times|Horário fixo|horários fixos|horário|horários|fixed time",
            "fixed",
            later("Only if already settled, such as: 24M12, or Mon 8:00-10:00, Wed 8:00-10:00."),
        ),
        _WEEKS,
        _AWAY,
        *_DEMAND,
        Column("part", "Part|Parte", "id", later("Such as theory or lab, where a discipline has both.")),
        Column(
            "load_hours",
            "Load hours|Horas de encargo|encargo",
            "hours",
            later("What it adds to a teacher's hours, if not its weekly hours."),
        ),
        Column(
            "min_days",
            "Min days|Mínimo de dias|minimum days|dias mínimos",
            "number",
            later("The fewest days to spread it over."),
        ),
        _CAMPUS,
        Column(
            "teacher_count",
            "Number of teachers|Número de professores|número de docentes|nº de professores",
            "number",
            later("How many teachers to choose, who share its hours equally. Blank is 1."),
        ),
        Column(
            "patterns",
            "Patterns|Padrões|padrões de horário",
            "patterns",
            later("The whole weeks that it may take, with any cost, such as: 24M12; 35M12; 35T12 = 2."),
        ),
    ),
)
COHORTS = Sheet(
    "cohorts",
    "Cohorts|Grupos|períodos|etapas|grupos de alunos|cohort|coortes",
    (_id("cohort|grupo|turma|período|etapa"), _NAME, _AWAY),
)
ROOMS = Sheet(
    "rooms",
    "Rooms|Salas|room|sala|espaços",
    (
        _id("room|sala"),
        _NAME,
        Column(
            "capacity", "Capacity|Capacidade|seats|lugares|assentos", "number", later("The number of seats.")
        ),
        Column("type", "Type|Tipo", "id", later("Such as lab. Sections can ask for it."), "type"),
        Column(
            "features",
            "Equipment|Equipamentos|recursos",
            "counts",
            later("Such as: projector, computer: 30."),
            "feature",
        ),
        _CAMPUS,
        Column(
            "position", "Position|Posição", "number", later("Rooms with near numbers are a short walk apart.")
        ),
        _AWAY,
    ),
)
LESSONS = Sheet(
    "lessons",
    "Lessons|Aulas",
    (
        Column(
            "section",
            _SECTION.names,
            "id",
            later("Only for a section whose lessons differ: one row for each lesson."),
            "section",
        ),
        _LENGTH,
        Column(
            "at",
            "Allowed starts|Inícios permitidos|starts|início|inícios",
            "times",
            later("The times at which it may start. Blank is any."),
        ),
        Column(
            "time",
            "Fixed time|Horário fixo|horário",
            "fixed",
            later("In place of its length and starts, such as: Mon 8:30-10:00."),
        ),
        _WEEKS,
        Column("teachers", _TEACHERS_NAMES, "ids", later("Only if they are not the section's."), "teacher"),
        *_DEMAND,
    ),
)
CONFLICTS = Sheet(
    "conflicts",
    "Conflicts|Conflitos",
    (
        Column("first", "Section|Turma|section 1|turma 1|section a|turma a", "id", _SECTION.note, "section"),
        Column(
            "second",
            "Other section|Outra turma|section 2|turma 2|section b|turma b",
            "id",
            later("It should not meet at the same time as the first."),
            "section",
        ),
        _SECTIONS,
        Column("weight", "Weight|Peso", "number", later("How much it matters. Blank is 1.")),
    ),
)
LINKS = Sheet(
    "links",
    "Links|Vínculos|ligações",
    (
        replace(
            _SECTIONS,
            note=later("The codes of the sections, separated by commas. CODE#0 is a section's first lesson."),
        ),
        Column("kind", "Kind|Tipo|type", "link", later("What ties them together.")),
    ),
)
PINS = Sheet(
    "pins",
    "Pins|Fixações|fixos",
    (
        _SECTION,
        Column("lesson", "Lesson|Aula", "number", later("One lesson, counted from 0. Blank is all of them.")),
        Column(
            "teacher", "Teacher|Professor|docente", "id", later("The teacher that it must have."), "teacher"
        ),
        Column(
            "not_teacher",
            "Not teacher|Exceto professor|não professor",
            "ids",
            later("Teachers that it may not have."),
            "teacher",
        ),
        Column(
            "times",
            "Starts|Inícios|horários|horário",
            "times",
            later("A lesson must start at each of these."),
        ),
        Column(
            "not_times",
            "Not starts|Exceto inícios|exceto horários",
            "times",
            later("No lesson may start at these."),
        ),
        Column("room", "Room|Sala", "id", later("The room that it must have."), "room"),
        Column(
            "not_room", "Not room|Exceto sala|não sala", "ids", later("Rooms that it may not have."), "room"
        ),
    ),
)
SLOTS = Sheet(
    "slots",
    "Slots|Horários|tempos",
    (
        _id("slot|horário|tempo", later("The name of a teaching period, in the order of the day.")),
        Column("start", "Start|Início", "clock", later("Such as 07:30.")),
        Column("end", "End|Fim|término", "clock", later("Such as 08:20.")),
        Column("shift", "Shift|Turno", "shift", later("Blank goes by the code, as in M1, or the start.")),
    ),
)
ROLES = Sheet(
    "roles",
    "Roles|Funções|cargos|papéis",
    (
        _id("role|função|cargo|papel"),
        *_LIMITS,
        Column(
            "unavailable",
            f"Meetings|Reuniões|{_AWAY.names}",
            "times",
            later("Times at which nobody in this role teaches."),
        ),
    ),
)
SPLITS = Sheet(
    "splits",
    "Splits|Divisões",
    (
        Column("hours", "Weekly hours|CH semanal|horas", "hours", later("For sections of so many hours.")),
        Column(
            "lengths",
            "Lessons|Aulas|durações",
            "lengths",
            later("One way to cut them into lessons, such as 2+2."),
        ),
        Column("cost", "Cost|Custo", "number", later("The price of using it. Blank is free.")),
    ),
)
PATTERNS = Sheet(
    "patterns",
    "Patterns|Padrões|padrões de horário",
    (
        SPLITS["hours"],
        Column(
            "times",
            "Times|Horários|horário",
            "times",
            later("One whole week that they may take, such as 24M12."),
        ),
        SPLITS["cost"],
    ),
)
RULES = Sheet(
    "rules",
    "Rules|Regras",
    (
        Column("rule", "Rule|Regra", "text", later("A rule may have several rows.")),
        Column(
            "weight",
            "Setting|Peso|valor|value",
            "weight",
            later("Hard, off, or the cost of each unit that it counts."),
        ),
        Column("about", "Counts|O que conta", "info", later("What it means. This column is not read.")),
        Column("max", "Max|Máximo|maximum", "number", later("The limit, for a rule that has one.")),
        Column("min", "Min|Mínimo|minimum", "number", later("For day_gap: the least distance in days.")),
        Column("only", "Only|Somente|apenas", "ids", later("Apply it to these alone.")),
        Column("except", "Except|Exceto", "ids", later("Apply it to all but these.")),
        Column("per", "Per|Por", "number", later("Count in steps of this size.")),
        Column("hours", "Hours|Horas", "wholes", later("For day_gap: only sections of these hours.")),
        Column(
            "ranks",
            "Ranks|Valores das opções|opções",
            "numbers",
            later("For preference: the value of a 1st; 2nd; 3rd choice."),
        ),
        Column(
            "unlisted", "Unlisted|Não listada", "number", later("For preference: the value of anything else.")
        ),
        Column("costs", "Costs|Custos", "prices", later("For slot_cost, such as: M1 = 0.3; Fri night = 1.")),
        Column("pairs", "Pairs|Pares", "pairs", later("Of slots or days, such as: M6+T1; T6+N1.")),
        Column(
            "levels", "Levels|Níveis", "prices", later("For missing_features, such as: high = 9; low = 1.")
        ),
    ),
)
PROBLEM_SHEETS = (
    SETTINGS,
    TEACHERS,
    SECTIONS,
    COHORTS,
    ROOMS,
    SLOTS,
    ROLES,
    RULES,
    SPLITS,
    PATTERNS,
    LESSONS,
    CONFLICTS,
    LINKS,
    PINS,
)

_NOT_READ = later("For information. Editing it changes nothing.")
_ABOUT_SECTION = (_SECTION, Column("name", "Name|Nome", "info", _NOT_READ))
_TAUGHT_BY = "Teacher|Professor|teachers|professores|docente|docentes"
ASSIGNMENT = Sheet(
    "assignment",
    "Assignment|Atribuição|alocação",
    (
        *_ABOUT_SECTION,
        Column("hours", "Hours|Horas", "info", _NOT_READ),
        Column(
            "teachers",
            _TAUGHT_BY,
            "ids",
            later("Edit this to give the section to another teacher."),
            "teacher",
        ),
        Column("teacher_name", "Teacher's name|Nome do professor", "info", _NOT_READ),
        Column("choice", "Choice|Opção", "info", _NOT_READ),
    ),
)
TIMETABLE = Sheet(
    "timetable",
    "Timetable|Quadro|lessons|aulas|quadro de horários",
    (
        *_ABOUT_SECTION,
        Column("index", "Lesson|Aula", "number", later("Its number within the section, from 0.")),
        Column("day", "Day|Dia", "id", later("Edit day, start, length and room to move a lesson.")),
        Column("start", "Start|Início", "start", later("A slot, or a time of day.")),
        _LENGTH,
        replace(_WEEKS, note=later("The weeks in which it meets. Blank is every week.")),
        Column(
            "begins",
            "Begins at|Começa às",
            "clock",
            later("Only for a lesson that is off the grid of slots."),
        ),
        Column(
            "ends", "Ends at|Termina às", "clock", later("Only for a lesson that is off the grid of slots.")
        ),
        Column("room", "Room|Sala", "id", later("The code of a room."), "room"),
        Column("code", "SIGAA|SIGAA|sigaa code|código sigaa", "info", _NOT_READ),
        Column("clock", "Time|Hora", "info", _NOT_READ),
        Column(
            "teachers",
            _TAUGHT_BY,
            "ids",
            later("For information, if there is an assignment sheet."),
            "teacher",
        ),
        Column("cohorts", "Cohorts|Grupos", "info", _NOT_READ),
    ),
)
