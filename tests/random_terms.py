"""Seeded random problems that mix the keys of real terms with one another."""

from itertools import pairwise

from tests.brute_force import blocks
from tests.random_problems import DAYS, SLOTS, TIMES, Maker

FEATURES = {
    "weeks": 0.55,
    "one_of": 0.35,
    "overlaps": 0.35,
    "across_shifts": 0.35,
    "off_grid": 0.4,
    "slot_hours": 0.2,
    "patterns": 0.35,
    "together": 0.5,
    "shares": 0.35,
    "lesson_teachers": 0.4,
    "teacher_count": 0.35,
    "wants": 0.4,
    "teacher_needs": 0.35,
    "accept_given": 0.3,
}
"""The chance that a problem may use each."""

OVERLAPS = [
    {"T1": ("18:30", "19:30")},
    {"T1": ("10:30", "11:30")},
    {"M2": ("08:30", "09:30")},
    {"M2": ("08:30", "10:30"), "T1": ("18:15", "19:15")},
    {"M2": ("08:45", "09:45"), "M3": ("09:30", "10:30")},
    {"N2": ("19:30", "20:30")},
]
WHEN = ("length", "at", "time", "weeks")


def minutes(clock):
    return int(clock[:2]) * 60 + int(clock[3:])


def clock_range(begins, ends):
    return "-".join(f"{minute // 60:02}:{minute % 60:02}" for minute in (begins, ends))


def stated(record):
    return {key: value for key, value in record.items() if value is not None}


def without(record, *keys):
    return {key: value for key, value in record.items() if key not in keys}


def is_fixed(lesson):
    return "time" in lesson or len(lesson.get("at", ())) == 1


def is_open(section):
    return "teachers" not in section and any("teachers" not in x for x in section.get("lessons") or [{}])


class TermMaker(Maker):
    """Each problem uses its own draw of `FEATURES`. `including` and `excluding` overrule that draw."""

    def __init__(self, seed, sections=3, teachers=2, cohorts=2, rooms=3):
        super().__init__(seed, sections, teachers, cohorts, rooms)
        self.features = {feature for feature, chance in FEATURES.items() if self.chance(chance)}

    def including(self, *features):
        assert FEATURES.keys() >= set(features)
        self.features.update(features)
        return self

    def excluding(self, *features):
        assert FEATURES.keys() >= set(features)
        self.features.difference_update(features)
        return self

    def uses(self, feature, probability=1):
        return feature in self.features and self.chance(probability)

    def file(self, rules, open_share, free_times, relations, joint):
        self.term = self.random.choice([4, 5, 5, 6])
        self.worth = 2 if self.uses("slot_hours") else 1
        moved = self.random.choice(OVERLAPS) if self.uses("overlaps") else {}
        self.slots = [s | dict(zip(("start", "end"), moved.get(s["id"], ()), strict=False)) for s in SLOTS]
        self.drawn, self.joins, self.fixed, self.touched, self.patterns = [], [], [], {}, {}
        data = super().file(rules, open_share, free_times, relations, joint)
        self.drop_counts_beside_given_teachers()
        data["calendar"] |= {"slots": self.slots, "weeks": self.term, "slot_hours": self.worth}
        data["calendar"]["across_shifts"] = self.uses("across_shifts")
        return data | {
            "splits": {hours * self.worth: splits for hours, splits in data["splits"].items()},
            "patterns": self.patterns,
            "sections": [self.spelled(section) for section in data["sections"]],
            "links": data["links"] + self.joins,
            "accept_given": self.uses("accept_given"),
        }

    def setting(self, rule, hard):
        setting = super().setting(rule, hard)
        if setting.get("hours"):
            setting["hours"] = [hours * self.worth for hours in setting["hours"]]
        return setting

    def teacher(self, name, subjects, sections):
        teacher = super().teacher(name, subjects, sections)
        teacher |= {key: teacher[key] * self.worth for key in ("min_hours", "max_hours") if teacher[key]}
        if name in self.ids["teacher"][:2] and any("teacher_count" in section for section in sections):
            teacher["can_teach"] = None
        if self.uses("wants", 0.7):
            teacher["wants"] = self.some([*DAYS, "morning", "night", "M2-T1"], 1, 3)
        if self.uses("teacher_needs", 0.6):
            teacher["needs"] = [self.need()]
        return teacher

    def need(self):
        level = self.random.choice(["required", "required", "high", "medium"])
        return {"feature": "computer", "count": self.random.choice([1, 2]), "level": level}

    def demand(self):
        demand = super().demand()
        if self.ids["room"] and self.uses("accept_given", 0.4):
            demand["rooms"] = self.some(self.ids["room"][:2], 1, 1)
        return demand

    def pin(self, sections, pool):
        """It names only lessons that every week of the section has."""
        shapes = [s if "lessons" in s else s | {"hours": 1} for s in sections]
        return super().pin(shapes, pool)

    # Sections

    def section(self, name, open_share, pool, free_times):
        section = super().section(name, open_share, pool, free_times)
        free = [time for time in TIMES if time not in section["unavailable"]]
        section = stated(self.timed(section, free) | {"weeks": self.weeks(0.5)})
        if self.drawn and self.uses("together", 0.6):
            section = self.joined(section, self.random.choice(self.drawn))
        else:
            section = self.staffed(section)
        self.drawn.append(self.with_its_times_open(section))
        return self.drawn[-1]

    def timed(self, section, free):
        """With fixed times, patterns, listed lessons, or as it was drawn."""
        bare = without(section, "hours", "lessons")
        is_last = section["id"] == self.ids["section"][-1]
        if self.uses("off_grid", 0.35) or (not is_last and self.uses("accept_given", 0.6)):
            return bare | {"lessons": self.fixed_lessons(free)}
        if self.uses("patterns", 0.5):
            return bare | self.patterned(self.random.choice([1, 2, 2, 3]), free)
        if self.uses("lesson_teachers", 0.4) or self.uses("together", 0.3) or self.uses("weeks", 0.15):
            return bare | {"lessons": [self.lesson(free) for _ in range(self.random.choice([1, 2, 2]))]}
        return section | ({"hours": section["hours"] * self.worth} if "hours" in section else {})

    def lesson(self, free):
        lesson = super().lesson(free)
        if self.uses("off_grid", 0.3) or self.uses("accept_given", 0.3) or self.chance(0.1):
            lesson = without(lesson, "length", "at") | {"time": self.fixed_time(free)}
        return stated(lesson | {"weeks": self.weeks(0.3)})

    def weeks(self, probability):
        half = self.term // 2
        halves = [f"1-{half}", f"{half + 1}-{self.term}"]
        if self.uses("one_of", probability * 0.8):
            options = [["odd", "even"], ["odd", "even"], halves, ["1-3", str(self.term)], ["odd", halves[1]]]
            return {"one_of": self.random.choice(options)}
        if self.uses("weeks", probability * 1.3):
            return self.random.choice(["odd", "odd", "even", "even", *halves, "2-4", 2, [1, "3-4"]])
        return None

    def with_its_times_open(self, section):
        """Only where it may be accepted does a section now and then bar its own fixed times."""
        if self.uses("accept_given", 0.25):
            return section
        own = {time for x in section.get("lessons", ()) for time in self.touched.get(x.get("time"), ())}
        section = section | {"unavailable": [time for time in section["unavailable"] if time not in own]}
        return without(section, "shift") if own and self.chance(0.8) else section

    def spelled(self, section):
        """Lessons that state nothing but their times, in the week's order, may be written as `times`."""
        lessons = section.get("lessons")
        if not lessons or any(lesson.keys() != {"time"} for lesson in lessons):
            return section
        days = [DAYS.index(lesson["time"][:3]) for lesson in lessons]
        if days != sorted(set(days)) or self.chance(0.3):
            return section
        return without(section, "lessons") | {"times": [lesson["time"] for lesson in lessons]}

    # Fixed times and patterns

    def fixed_lessons(self, free):
        times = {self.fixed_time(free) for _ in range(self.random.choice([1, 2, 2]))}
        in_order = sorted(times, key=lambda time: (DAYS.index(time[:3]), time))
        return [stated({"time": time, "weeks": self.weeks(0.1)}) for time in in_order]

    def fixed_time(self, free):
        """It is often in the slot of an earlier one, which it then follows or clashes with."""
        again = self.fixed and (self.uses("accept_given", 0.5) or self.uses("off_grid", 0.25))
        time = self.random.choice(self.fixed if again else free)
        first = TIMES.index(time) % len(SLOTS)
        text, slots = self.off_grid(first) if self.uses("off_grid", 0.8) else self.on_grid(first)
        self.touched[f"{time[:3]} {text}"] = touched = [f"{time[:3]} {slot['id']}" for slot in slots]
        self.fixed.extend(touched)
        return f"{time[:3]} {text}"

    def off_grid(self, first):
        begins = minutes(self.slots[first]["start"]) + self.random.choice([-20, 0, 0, 30, 30])
        ends = begins + self.random.choice([30, 30, 60, 90, 100])
        touched = [s for s in self.slots if minutes(s["start"]) < ends and begins < minutes(s["end"])]
        return clock_range(begins, ends), touched

    def on_grid(self, first):
        """A range of slots or their clock range. Only the latter crosses shifts in any calendar."""
        by_clock = self.chance(0.4)
        length = 2 if self.chance(0.4) and self.may_run_on(first, by_clock) else 1
        slots = self.slots[first : first + length]
        if by_clock:
            return f"{slots[0]['start']}-{slots[-1]['end']}", slots
        return "-".join(slot["id"] for slot in slots), slots

    def may_run_on(self, first, across=False):
        if first + 1 == len(self.slots):
            return False
        one, other = self.slots[first : first + 2]
        return one["end"] <= other["start"] and (across or one["shift"] == other["shift"])

    def patterned(self, length, free):
        """Its own patterns, or those of the file for its hours."""
        hours = length * self.worth
        weeks = sorted({self.pattern(length, free) for _ in range(self.random.randint(2, 4))})
        patterns = [{"times": week, "cost": 2} if self.chance(0.4) else week for week in weeks]
        if hours in self.patterns or self.chance(0.7):
            return {"hours": hours, "patterns": patterns}
        self.patterns[hours] = patterns
        return {"hours": hours}

    def pattern(self, length, free):
        """SIGAA codes for that many slots, mostly free ones, of which no two overlap."""
        usable = free if len(free) >= length and self.chance(0.85) else TIMES
        times = sorted(self.random.sample(usable, length), key=TIMES.index)
        slots = {slot["id"]: slot for slot in self.slots}
        if any(a[:3] == b[:3] and slots[b[4:]]["start"] < slots[a[4:]]["end"] for a, b in pairwise(times)):
            return self.pattern(length, free)
        return " ".join(f"{DAYS.index(time[:3]) + 2}{time[4:]}" for time in times)

    # Teachers

    def staffed(self, section):
        teachers = self.ids["teacher"]
        if teachers and "lessons" in section:
            section["lessons"] = [self.with_own_teachers(lesson) for lesson in section["lessons"]]
        if "teachers" not in section:
            if len(teachers) > 1 and self.uses("teacher_count", 0.5):
                section["teacher_count"] = 2
        elif teachers and self.uses("shares", 0.6):
            section["teachers"] = {t: self.random.choice([0, 0.5, 1, 1.5]) for t in self.some(teachers, 1, 2)}
        elif teachers and not section["teachers"] and self.uses("accept_given", 0.7):
            section["teachers"] = teachers[:1]
        return section

    def with_own_teachers(self, lesson):
        if not self.uses("lesson_teachers", 0.5):
            return lesson
        return lesson | {"teachers": self.some(self.ids["teacher"], 0 if self.chance(0.2) else 1, 2)}

    def drop_counts_beside_given_teachers(self):
        whole = [link["sections"] for link in self.joins if "#" not in link["sections"][0]]
        for codes in blocks(self.ids["section"], whole):
            course = [section for section in self.drawn if section["id"] in codes]
            if not all(map(is_open, course)):
                for section in course:
                    section.pop("teacher_count", None)

    # Joint classes. Each section joins at most one before it, and takes from it what they must agree in.

    def joined(self, section, other):
        section = section | {"unavailable": other["unavailable"] + self.some(TIMES, 0, 2)}
        if other.get("lessons") and self.chance(0.6):
            return self.staffed(self.joined_in_a_lesson(section, other))
        return self.joined_whole(section, other)

    def joined_whole(self, section, other):
        self.join(other["id"], section["id"])
        shape = ("hours", "patterns", "weeks")
        section = without(section, "lessons", *shape) | {key: other[key] for key in shape if key in other}
        if "lessons" in other:
            section["lessons"] = [self.twin(lesson) for lesson in other["lessons"]]
        if self.chance(0.6):
            section = without(section, "teachers") | stated({"teachers": other.get("teachers")})
        return self.staffed(section)

    def joined_in_a_lesson(self, section, other):
        index = self.random.randrange(len(other["lessons"]))
        twin = self.twin(other["lessons"][index])
        section = without(section, "hours", "patterns")
        if "weeks" not in twin and "weeks" in other and self.chance(0.5):
            twin["weeks"] = other["weeks"]
        elif "weeks" not in twin:
            section = stated(section | {"weeks": other.get("weeks")})
        lessons = section.get("lessons", [])[:1]
        lessons.insert(place := self.random.randint(0, len(lessons)), twin)
        self.join(f"{other['id']}#{index}", f"{section['id']}#{place}")
        return section | {"lessons": lessons}

    def twin(self, lesson):
        twin = {key: lesson[key] for key in WHEN if key in lesson}
        if not is_fixed(twin) and self.chance(0.5):
            twin = without(twin, "at")
        return stated(twin | self.demand()) if self.chance(0.2) else twin

    def join(self, *members):
        self.joins.append({"kind": "together", "sections": self.random.sample(members, 2)})
