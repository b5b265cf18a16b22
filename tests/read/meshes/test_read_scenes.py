"""glTF and 3MF: instances, and what a file may not make us do."""

import io
import json
import sys

import numpy as np
import pytest
import trimesh
from file_samples import contents, load, refusal
from format_samples import opened, unzipped, zipped
from scene_samples import SQUARE, SQUARE_EDGES, gltf, group, threemf

import loopbasis as lb
from loopbasis import shapes
from loopbasis.read import options


def lengths(mesh):
    return sorted(mesh.weights.round(6).tolist())


@pytest.mark.parametrize("extension", ["glb", "3mf"])
def test_each_instance_is_placed(tmp_path, extension):
    torus = trimesh.Trimesh(*shapes.torus(6, 7), process=False)
    scene = trimesh.Scene()
    scene.add_geometry(torus, geom_name="torus")
    scene.graph.update("large", matrix=np.diag([2, 2, 2, 1]) + np.eye(4, k=3) * 50, geometry="torus")
    scene.export(tmp_path / f"a.{extension}")
    one = lb.minimum_homology_basis(torus).weights
    assert lb.minimum_homology_basis(scene).weights == pytest.approx(sorted([*one, *2 * one]))
    assert lb.minimum_homology_basis(tmp_path / f"a.{extension}").weights == pytest.approx(
        sorted([*one, *2 * one])
    )


def test_gltf_is_welded_and_3mf_is_not(tmp_path):
    vertices, faces = shapes.torus(6, 7)
    soup = trimesh.Trimesh(
        vertices[faces].reshape(-1, 3), np.arange(faces.size).reshape(-1, 3), process=False
    )
    for extension, count in ("glb", 42), ("3mf", faces.size):
        soup.export(tmp_path / f"a.{extension}")
        assert len(lb.read(tmp_path / f"a.{extension}").vertices) == count


GPU = {"EXT_mesh_gpu_instancing": {"attributes": {"TRANSLATION": 0}}}
SPARSE = {
    "count": 1,
    "indices": {"bufferView": 1, "byteOffset": 2, "componentType": 5123},
    "values": {"bufferView": 0, "byteOffset": 36},
}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (gltf(), SQUARE_EDGES),
        (gltf().replace('"mesh": 0', '"mesh": 0.0'), SQUARE_EDGES),
        (gltf(indices=(0, 1, 2, 3), mode=6), SQUARE_EDGES),
        (gltf(indices=(1, 0, 2, 3, 3), mode=5), SQUARE_EDGES),
        (gltf(scenes=[]), SQUARE_EDGES),
        (gltf([{"camera": 0, "children": [1]}, {"mesh": 0}], cameras=[{}]), SQUARE_EDGES),
        (
            gltf(
                [{"scale": [2, 1, 1], "children": [1]}, {"mesh": 0, "rotation": [0, 0, 0.5**0.5, 0.5**0.5]}]
            ),
            [3, 3, 8, 8, round(73**0.5, 6)],
        ),
        (gltf([{"mesh": 0, "scale": [1.000002] * 3}]), [round(w * 1.000002, 6) for w in SQUARE_EDGES]),
        (gltf([{"mesh": 0, "extensions": GPU}]), [3] * 6 + [4] * 6 + [5] * 4),
        (gltf(indices=(0, 1, 2), position={"sparse": SPARSE}), [3, 4, 5]),
        (gltf(images=[{"uri": "../photo.png"}]), SQUARE_EDGES),
    ],
    ids=range(11),
)
def test_gltf_features(tmp_path, text, expected):
    assert lengths(load(tmp_path / "a.gltf", text)) == expected


def test_a_sparse_accessor_moves_its_vertex(tmp_path):
    mesh = load(tmp_path / "a.gltf", gltf(indices=(0, 1, 2), position={"sparse": SPARSE}))
    assert mesh.vertices[mesh.faces[0]].tolist() == [[0, 0, 0], [0, 4, 0], [3, 4, 0]]


def test_buffers_are_read_from_the_folder_and_nowhere_else(tmp_path):
    data = SQUARE.tobytes() + np.array([0, 1, 2, 0, 2, 3], "<u2").tobytes()
    (tmp_path / "in" / "sub").mkdir(parents=True)
    for name in "in/sub/a b.bin", "outside.bin":
        (tmp_path / name).write_bytes(data)
    (tmp_path / "in" / "link.bin").symlink_to(tmp_path / "outside.bin")
    path, outside = tmp_path / "in" / "a.gltf", tmp_path / "outside.bin"
    assert contents(load(path, gltf(uri="sub/a%20b.bin"))) == contents(load(path, gltf()))
    for uri in (
        "../outside.bin",
        "%2e%2e/outside.bin",
        "sub/../../outside.bin",
        "link.bin",
        str(outside),
        outside.as_uri(),
    ):
        assert "outside its folder" in refusal(path, gltf(uri=uri))
    assert "no such file" in refusal(path, gltf(uri="sub"))
    with pytest.raises(lb.InputError, match="a stream has no folder"):
        lb.read(io.StringIO(gltf(uri="a.bin")), format="gltf")


DOUBLE = 'transform="2 0 0 0 2 0 0 0 2 9 0 0"'


@pytest.mark.parametrize(
    ("content", "scales"),
    [
        (threemf("", '<item objectid="1" partnumber="a"/><item objectid="1" partnumber="a"/>'), [1, 1]),
        (
            threemf(group(2, 'objectid="1"', f'objectid="1" {DOUBLE}'), f'<item objectid="2" {DOUBLE}/>'),
            [2, 4],
        ),
        (
            threemf(
                group(2, 'objectid="1"') + group(3, 'objectid="2"', f'objectid="2" {DOUBLE}'),
                '<item objectid="3"/>' * 2,
            ),
            [1, 1, 2, 2],
        ),
        (
            threemf(
                group(2, f'objectid="1" p:path="/3D/b.model" {DOUBLE}'), '<item objectid="2"/>', b=("", "")
            ),
            [2],
        ),
        (threemf("", f'<item objectid="1" p:path="/3D/b.model" {DOUBLE}/>', b=("", "")), [2]),
    ],
    ids=range(5),
)
def test_3mf_components(tmp_path, content, scales):
    assert lengths(load(tmp_path / "a.3mf", content, weld=False)) == sorted(
        s * w for s in scales for w in SQUARE_EDGES
    )


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.gltf", gltf(extensionsRequired=["KHR_draco_mesh_compression"]), "compressed with KHR_draco"),
        ("a.gltf", gltf(indices=(0, 1, 9)), "the vertex index 9 is out of range"),
        ("a.gltf", gltf(position={"count": 5}), "not a valid glTF file"),
        ("a.gltf", gltf(position={"count": 10**10}), "unpacks to more than the limit"),
        ("a.gltf", gltf([{"children": [1]}, {"children": [0]}]), "contains itself"),
        (
            "a.gltf",
            gltf([*({"children": [i + 1, i + 1]} for i in range(40)), {"mesh": 0}]),
            "more than the limit",
        ),
        ("a.gltf", gltf(mode=0), "no faces"),
        ("a.glb", b"glTF\2\0\0\0\xff\0\0\0\xff\0\0\0JSON{", "is it truncated?"),
        ("a.3mf", threemf("", '<item objectid="1"/>')[:-30], "not a valid 3MF file"),
        (
            "a.3mf",
            threemf("", '<item objectid="1"/><item objectid="5"/>'),
            "an object that it does not define",
        ),
        ("a.3mf", threemf(group(2, 'objectid="2"'), '<item objectid="2"/>'), "contains itself"),
        (
            "a.3mf",
            threemf(
                "".join(group(i + 1, *[f'objectid="{i}"'] * 2) for i in range(1, 40)), '<item objectid="40"/>'
            ),
            "more than the limit",
        ),
    ],
    ids=range(12),
)
def test_bad_scenes(tmp_path, name, content, message):
    assert message in refusal(tmp_path / name, content)


def test_an_archive_cannot_unpack_past_the_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(options, "UNPACKED_BYTES", 10**6)
    assert "limit of 1,000,000 bytes" in refusal(
        tmp_path / "a.3mf", threemf(" " * 2 * 10**6, '<item objectid="1"/>')
    )


@pytest.mark.parametrize(
    ("name", "module", "package"),
    [("a.vtu", "vtkmodules.vtkIOXML", "pyvista"), ("a.su2", "meshio", "h5py meshio netCDF4")],
)
def test_a_missing_extra_gives_the_command(tmp_path, monkeypatch, name, module, package):
    monkeypatch.setitem(sys.modules, module, None)
    assert f" pip install {package}" in refusal(tmp_path / name, gltf())


def test_3mf_ids_count_within_their_part_and_any_name_will_do():
    files = unzipped(threemf("", '<item objectid="1"/><item objectid="1" p:path="/3D/b.model"/>', b=("", "")))
    files["3D/b.model"] = files["3D/b.model"].replace(b'x="3.0"', b'x="6"').replace(b'y="4.0"', b'y="8"')
    files["3D/3dmodel.model"] = files["3D/3dmodel.model"].replace(b'id="1">', b'id="1" name="world">')
    assert lengths(opened("a.3mf", zipped(files))) == SQUARE_EDGES + [2 * w for w in SQUARE_EDGES]
    assert lengths(opened("a.3mf", zipped(files), region="world")) == SQUARE_EDGES


def test_a_skinned_mesh_ignores_its_nodes_transform():
    nodes = [{"scale": [5] * 3, "children": [1]}, {"mesh": 0, "skin": 0, "scale": [0.01] * 3}]
    assert lengths(opened("a.gltf", gltf(nodes, skins=[{"joints": [0]}]))) == SQUARE_EDGES


def test_gltf_nodes_are_regions_and_keep_their_numbering():
    nodes = [{"children": [1, 2]}, {"mesh": 0, "name": "low"}, {"mesh": 0, "translation": [0, 0, 1]}]
    mesh = opened("a.gltf", gltf(nodes), region="low")
    assert (mesh.vertices[:, 2].tolist(), mesh.faces.tolist()) == ([0] * 4 + [1] * 4, [[0, 1, 2], [0, 2, 3]])


@pytest.mark.parametrize(
    ("default", "own", "scale"),
    [(None, None, 1), ([1, 5], None, 2), ([1, 5], [0, 0], 1), (None, [0.5, 0], 1.5)],
)
def test_morph_targets_count_by_their_weights(default, own, scale):
    tree = json.loads(gltf([{"mesh": 0} | ({"weights": own} if own else {})]))
    tree["accessors"].append({"componentType": 5126, "count": 4, "type": "VEC3"})  # all zeros
    tree["meshes"][0] |= {"weights": default} if default else {}
    tree["meshes"][0]["primitives"][0]["targets"] = [{"POSITION": 0}, {"POSITION": 2}]
    assert lengths(opened("a.gltf", json.dumps(tree))) == [scale * w for w in SQUARE_EDGES]


@pytest.mark.parametrize("extension", ["glb", "3mf"])
def test_a_mirrored_instance_keeps_its_outside(tmp_path, extension):
    scene = trimesh.Scene({"box": trimesh.creation.box()})
    scene.graph.update("image", matrix=np.diag([-2, 1, 1, 1]) + np.eye(4, k=3) * 9, geometry="box")
    scene.export(tmp_path / f"a.{extension}")
    for mesh in lb.read(scene), lb.read(tmp_path / f"a.{extension}"):
        assert trimesh.Trimesh(mesh.vertices, mesh.faces).volume == pytest.approx(3)


def test_any_node_may_be_a_scenes_base():
    scene = trimesh.Scene()
    for name, shift in ("a", 5), ("b", 9):
        scene.add_geometry(trimesh.creation.box(), name, transform=np.eye(4) + np.eye(4, k=3) * shift)
    scene.graph.base_frame = "a"
    assert np.unique(lb.read(scene).vertices[:, 0].round(9)).tolist() == [-0.5, 0.5, 3.5, 4.5]


def test_an_object_that_only_an_extension_describes_is_not_lost(tmp_path):
    files = unzipped(
        threemf('<object id="2"><v:shape/></object>', '<item objectid="1"/><item objectid="2"/>')
    )
    head = b'<model xmlns:v="urn:volumes" requiredextensions="p v" '
    files["3D/3dmodel.model"] = files["3D/3dmodel.model"].replace(b"<model ", head)
    assert "needs the extension 'urn:volumes'" in refusal(tmp_path / "a.3mf", zipped(files))
