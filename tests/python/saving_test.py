"""No call replaces a file that tourloop didn't write."""

import shutil

import pytest
from support import small_round, written

import tourloop


def test_a_scenario_is_not_saved_over_the_file_that_it_came_from(tmp_path):
    path = written(small_round(), tmp_path)
    text = path.read_text()
    (tmp_path / "link.yaml").symlink_to(path)
    for target in (path, tmp_path / "link.yaml"):
        with pytest.raises(tourloop.InputError, match=target.name + " exists already"):
            tourloop.load(path).save(target)
    assert path.read_text() == text


def test_a_scenario_replaces_what_save_wrote_until_that_is_edited(tmp_path):
    first, second = (tourloop.load(small_round(name=name)) for name in "AB")
    path, copy = tmp_path / "saved.yaml", tmp_path / "copy.yaml"
    path.touch()
    first.save(path)
    shutil.copyfile(path, copy)
    for target in (path, copy):
        second.save(target)
        assert target.read_text() == second.to_yaml()
    for target in (path, tmp_path / "new.yaml"):
        target.write_text(second.to_yaml() + "# Mind the gate.\n")
        with pytest.raises(tourloop.InputError, match=target.name):
            first.save(target)
        assert target.read_text().endswith("gate.\n")


@pytest.mark.parametrize("name", ["days.csv", "stops.csv", "report.html"])
def test_a_study_spares_a_users_file_in_its_folder(name, tmp_path):
    study = tourloop.run(small_round(), "edd", replications=10, days=True, out=tmp_path / "shard")
    out = tmp_path / "out"
    study.save(out)
    study.save(out, overwrite=True)
    assert (out / "days.csv").read_bytes() == (tmp_path / "shard/days.csv").read_bytes()
    (out / name).write_text("mine")
    for call in (lambda: study.save(out, overwrite=True),
                 lambda: tourloop.run(small_round(), "edd", out=out, overwrite=True),
                 lambda: tourloop.merge([tmp_path / "shard"], out, overwrite=True)):
        with pytest.raises(tourloop.InputError, match=name + " exists already"):
            call()
    assert (out / name).read_text() == "mine"


def test_old_results_outlast_a_policy_that_fails(tmp_path):
    class Broken(tourloop.Policy):
        def next_stop(self, now):
            return now.allowed[0 if now.day < 150 else 99]

    tourloop.run(small_round(), "edd", replications=10, out=tmp_path)
    summary = (tmp_path / "summary.json").read_text()
    with pytest.raises(tourloop.PolicyError):
        tourloop.run(small_round(), Broken, replications=200, out=tmp_path, overwrite=True)
    assert (tmp_path / "summary.json").read_text() == summary
