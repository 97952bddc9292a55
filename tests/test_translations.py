from string import Formatter

import pytest

import horarium as library
from horarium.text.language import language_of_locale
from tests.messages import catalogue, messages


def fields(text):
    return sorted({(name, spec) for _, name, spec, _ in Formatter().parse(text) if name})


def test_every_sentence_is_translated_with_the_same_fields():
    entries = {entry.msgid: entry for entry in catalogue()}
    assert set(entries) == set(messages())
    for msgid, entry in entries.items():
        for text in entry.msgstr_plural.values() or [entry.msgstr]:
            assert text
            assert fields(text) == fields(msgid), msgid


@pytest.mark.parametrize(
    ("name", "lang"), [("pt_BR.UTF-8", "pt-BR"), ("pt_PT", "pt-BR"), ("C", "en"), ("de_DE", "en")]
)
def test_the_language_comes_from_the_locale(monkeypatch, name, lang):
    monkeypatch.setenv("LC_ALL", name)
    assert language_of_locale() == lang


def test_errors_violations_and_explanations_speak_portuguese(small):
    with library.speaking("pt-BR"):
        with pytest.raises(library.InputError, match='não existe grupo "x"'):
            library.load({"preset": "upe", "sections": [{"id": "s", "hours": 1, "cohorts": ["x"]}]})
        with pytest.raises(
            library.InfeasibleError,
            match=r"Uma fixação: Geometria Analítica \(GEO-M\) deve começar em Ter M3",
        ) as caught:
            library.solve(library.load(small), pins=["GEO-M:times=ter M3"], until=2, method="exact")
        messages = [violation.message for violation in library.score(caught.value.partial).violations]
    assert "Turma GEO-M está fixada para começar em Ter M3." in messages


def test_the_flag_chooses_the_language(horarium, small):
    assert "Nenhum erro encontrado." in horarium("check", small, "--lang", "pt-BR").stdout
    assert horarium("check", small, "--lang", "fr").returncode == 2
