"""`repair`, for one file and in a batch."""

import json
from pathlib import Path

import pytest
from repairs import topology
from solids import klein_bottle, together

import loopbasis as lb
from loopbasis import shapes


def files():
    return {str(path): path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def test_the_table_the_mesh_and_the_page(run):
    lb.write("slab.ply", shapes.pretzel(4))
    status, out, err = run(
        "repair", "slab.ply", "--max-weight", "16", "-o", "clean.off", "--view", "places.html"
    )
    assert (status, "loopbasis: clean" in err) == (0, False)
    lines = out.splitlines()
    assert lines[:2] == [
        "Removed 2 handles from slab.ply",
        "genus 4 to 2, total weight 24; 2 plugged, 0 severed",
    ]
    assert [line.split()[:4] for line in lines[4:]] == [
        ["loop", "weight", "edges", "done"],
        ["0", "8", "8", "plugged"],
        ["1", "16", "16", "plugged"],
    ]
    assert '"actions":["plugged","plugged"]' in Path("places.html").read_text(encoding="utf-8")
    assert topology(lb.read("clean.off")) == {
        "surface": True,
        "components": 1,
        "boundary_edges": 0,
        "genus": 2,
    }
    assert "Removed 2 handles from slab.ply" in Path("places.html").read_text(encoding="utf-8")


def test_json_has_the_loops_the_maps_and_the_notes(run):
    Path("torus.obj").write_text(Path("torus.obj").read_text() + "\nf 1 1 25")  # no other face has its edge
    status, out, err = run(
        "repair", "torus.obj", "--genus", "0", "--weight", "1", "--json", "--view", "p.html"
    )
    result = json.loads(out)
    assert (status, result["options"], result["genus_before"], result["genus"]) == (
        0,
        {"weight": 1, "genus": 0},
        1,
        0,
    )
    assert [(loop["weight"], len(loop["vertices"])) for loop in result["loops"]] == [(6, 6)]
    assert result["face_map"][83:85] == [83, -1]
    assert sorted(result["vertex_map"][42:48]) == sorted(result["loops"][0]["vertices"])
    assert "face 84 has fewer than three sides" in result["notes"][0]
    assert result["notes"][0] in err
    assert json.dumps(result["notes"][0]) in Path("p.html").read_text(encoding="utf-8")


def test_the_switches_work_for_one_file_and_in_a_batch(run):
    points, quads = shapes.pretzel(2)
    Path("scans").mkdir()
    lb.write("scans/a.ply", together((points, quads[1:]), (points / 10 + 100, quads)))
    switches = ["--genus", "0", "--thickness", "0.5", "--kind", "tunnel", "--fill-holes", "--largest"]
    one = json.loads(run("repair", "scans/a.ply", *switches, "--json")[1])
    many = json.loads(
        run("batch", "scans", "--problem", "repair", *switches, "--into", "out", "--workers", "1")[1]
    )
    assert one["loops"] == many["loops"]
    assert [(loop["action"], loop["wanted"]) for loop in one["loops"]] == [("plugged", 0.5)] * 2
    assert (many["pieces"], many["filled"], many["options"]["thickness"]) == (1, 1, 0.5)
    assert topology(lb.read("out/a.ply")) == {
        "surface": True,
        "components": 1,
        "boundary_edges": 0,
        "genus": 0,
    }


def test_it_tells_of_the_pieces_that_making_a_surface_sets_loose(run):
    Path("torus.obj").write_text(Path("torus.obj").read_text() + "\nv 9 9 9\nv 9 9 8\nf 1 43 44\nf 1 44 43")
    _, out, err = run("repair", "torus.obj", "--genus", "1")
    assert ("unchanged" in out, "2 pieces" in out, "--largest" in err) == (False, True, True)
    _, out, err = run("repair", "torus.obj", "--largest")
    assert ("dropped 1 smaller piece" in out, "--largest" in err) == (True, False)


def test_with_nothing_to_remove_it_says_so(run):
    status, out, _ = run("repair", "torus.obj", "--max-weight", "1", "-o", "same.ply", "--view")
    assert (status, out.splitlines()[0]) == (0, "Nothing to remove from torus.obj: the mesh is unchanged")
    old, new = lb.read("torus.obj"), lb.read("same.ply")
    assert (new.vertices.tolist(), new.faces.tolist()) == (old.vertices.tolist(), old.faces.tolist())
    assert Path("torus-repair.html").exists()


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("repair torus.obj -o old.ply", "give max_weight"),
        ("repair torus.obj --genus -1 -o old.ply", "not negative"),
        ("repair torus.obj --max-weight -2", "not negative"),
        ("repair torus.obj --genus 0 --thickness -1", "not negative"),
        ("repair torus.obj --kind tunnel --fill-holes", "give max_weight"),
        ("batch torus.obj --thickness 0", "--problem repair"),
        ("batch torus.obj --fill-holes", "--problem repair"),
        ("repair roads.txt --genus 0 -o old.ply", "this is a graph"),
        ("repair klein.obj --genus 0 -o old.ply", "one-sided"),
        ("repair torus.obj --genus 0 -o ./torus.obj", "is the input"),
        ("repair torus.obj --genus 0 -o clean.glb", "the extension picks the format"),
        ("repair torus.obj --genus 0 -o nowhere/clean.ply", "cannot write"),
        ("repair torus.obj --genus 0 --to ply", "give that a name"),
        ("repair torus.obj --genus 0 -o a.html --to obj --view a.html", "cannot both"),
        ("cut torus.obj -o a.txt --to obj --map a.txt", "cannot both"),
        ("batch torus.obj --problem repair --into out", "give max_weight"),
        ("batch torus.obj --genus 0", "--problem repair"),
        ("batch . --problem repair --genus 0 --into out", "among the inputs"),
        ("batch torus.obj --problem repair --genus 0 --into .", "holds no inputs"),
        ("batch torus.obj --problem repair --genus 0 --into old.ply", "not a folder"),
        ("batch klein.* --problem repair --genus 0 --into out --to stl", "would both be written"),
    ],
)
def test_bad_input_gets_one_line_and_changes_nothing(run, command, cause):
    for name in "klein.obj", "klein.off", "old.ply":
        lb.write(name, klein_bottle(6, 4))
    before = files()
    status, out, err = run(*command.split())
    assert (status, out, cause in err.splitlines()[-1]) == (2, "", True), err
    assert files() == before


def test_a_batch_mirrors_a_folder_and_resumes(run):
    Path("scans/left").mkdir(parents=True)
    points, quads = shapes.pretzel(2)
    names = ["a.ply", "left/a.ply", "b.stl.gz", "left/lh.white"]
    for name in names:
        lb.write(f"scans/{name}", (points, shapes.triangulated(quads)))
    lb.write("scans/klein.obj", klein_bottle())
    command = ["batch", "scans", "--problem", "repair", "--genus", "1", "--into", "clean", "-o", "log.jsonl"]
    assert run(*command, "--workers", "1")[0] == 1
    lines = {line["input"]: line for line in map(json.loads, Path("log.jsonl").read_text().splitlines())}
    assert "one-sided" in lines.pop("scans/klein.obj")["error"]
    for name in names:
        line = lines[f"scans/{name}"]
        assert (Path(line["output"]), len(line["loops"])) == (Path("clean", name).absolute(), 1)
        assert topology(lb.read(line["output"]))["genus"] == line["genus"] == 1
    before = files()
    assert "5 of these were done before" in run(*command)[2]
    assert files() == before
