"""Images that are held in Python give what their files give."""

import io

import numpy as np
import pytest
from PIL import Image

import mincycle

CRATER = np.pad([[9]], 2, constant_values=1).astype(np.uint8)


def bars_of(image, **options):
    return [bars.tolist() for bars in mincycle.cubical(image, **options).diagrams]


@pytest.mark.parametrize("mode", ["1", "L", "LA", "P", "RGB", "RGBA", "I;16"])
def test_a_pillow_image_is_read_as_its_file(mode, field):
    colours = Image.fromarray(np.dstack([8 * field, 8 * field[::-1], 255 - field]))
    image = Image.fromarray(field.astype("u2")) if mode == "I;16" else colours
    image = image.convert(mode)
    image.save("x.png")
    with Image.open("x.png") as opened:
        assert bars_of(image) == bars_of(opened) == bars_of(opened) == bars_of("x.png")


def test_what_was_drawn_on_an_opened_image_counts():
    Image.fromarray(CRATER).save("x.png")
    with Image.open("x.png") as image:
        image.putpixel((2, 2), 5)
        assert bars_of(image)[1] == [[1, 5]]


def test_the_pages_of_a_pillow_image_are_a_volume():
    wall, saved = Image.fromarray(np.ones_like(CRATER)), io.BytesIO()
    wall.save(
        saved, "TIFF", save_all=True, append_images=[Image.fromarray(CRATER), wall]
    )
    with Image.open(saved) as image:
        assert bars_of(image)[2] == [[1, 9]]
        image.seek(1)
        assert bars_of(image.copy())[1] == [[1, 9]]
        with pytest.raises(ValueError, match=r"image\.copy\(\)"):
            mincycle.cubical(image)


@pytest.mark.parametrize("superlevel", [False, True])
def test_masked_pixels_never_enter(superlevel):
    bars = bars_of(np.ma.masked_equal(CRATER, 9), superlevel=superlevel)
    assert bars[1] == [[-1 if superlevel else 1, np.inf]]


@pytest.mark.parametrize("shape", [(1, 5, 5), (5, 1, 5), (5, 5, 1), (1, 5, 1, 5)])
def test_pixels_have_an_index_for_each_axis(shape):
    image = (CRATER + np.arange(25).reshape(5, 5) / 100).reshape(shape)
    mincycle.cubical(image).optimize().save("x.cycles")
    (cycle,) = mincycle.load("x.cycles")
    assert np.array_equal(image[tuple(cycle.pixels.T)], image.flat[cycle.vertices])


def test_ones_are_not_taken_for_booleans():
    with pytest.raises(ValueError, match="axis 1 twice.*booleans"):
        mincycle.cubical(np.ones((3, 3, 3)), periodic=[1, 1, 1])
    assert len(bars_of(np.ones((3, 3, 3)), periodic=[True] * 3)[1]) == 3


def test_the_bar_that_never_dies_is_last(field, cloud):
    """persim drops only a last one before it computes a landscape."""
    for bars in [
        mincycle.cubical(field),
        mincycle.alpha(cloud, radii=cloud[:, 0] / 20),
    ]:
        *mortal, last = bars.diagrams[0]
        assert np.isinf(last[1]) and mortal and np.isfinite(mortal).all()
