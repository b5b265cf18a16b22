"""Regions in the formats of surfaces, and in inputs that name none."""

import pytest
from file_samples import FACES, OBJ_POINTS, TEXTS, facets_of, text_stl
from format_samples import opened, refused


@pytest.mark.parametrize(
    ("region", "sizes"), [("body", [4, 3, 3]), ("roof", [3, 3]), (["floor", "back"], [4, 3])]
)
def test_obj_objects_and_groups(region, sizes):
    text = f"{OBJ_POINTS}o body\ng floor\nf 1 2 3 4\ng roof front\nf 1 5 2\ng roof back\nf 2 5 3\n"
    mesh = opened("a.obj", text, region=region)
    assert ([len(face) for face in mesh.faces], len(mesh.vertices)) == (sizes, 5)


def test_stl_solids():
    text = text_stl(facets_of(FACES[:1]), "floor") + text_stl(facets_of(FACES[1:]), "the roof")
    assert opened("a.stl", text, region="the roof").faces.tolist() == FACES[1:]
    assert (
        refused("a.stl", text, region="roof") == "there is no region 'roof'; choose from 'floor', 'the roof'"
    )


def test_an_input_without_names_is_not_solved_whole():
    for name in "a.off", "a.ply":
        assert "names no parts" in refused(name, TEXTS[name][0], region="coil")


def test_the_error_lists_the_parts_of_a_large_assembly():
    text = OBJ_POINTS + "".join(f"g part{number}\nf 1 2 3\n" for number in range(40))
    assert refused("a.obj", text, region="list").endswith("'part38', 'part39'")
