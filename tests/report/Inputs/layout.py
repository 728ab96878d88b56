"""Asks the renderer whether a figure's texts leave the page or run into each other."""

import itertools

from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.transforms import Affine2D

SLACK = 2  # pixels: a text's box has some air in it


def outline(text):
    """The box of a text, turned with it."""
    angle = text.get_rotation()
    if angle % 90 == 0:
        box, turn = text.get_window_extent(), Affine2D()
    else:
        anchor = text.get_transform().transform(text.get_position())
        text.set_rotation(0)
        box, turn = text.get_window_extent(), Affine2D().rotate_deg_around(*anchor, angle)
        text.set_rotation(angle)
    return Path(turn.transform(box.padded(-SLACK).corners()[[0, 1, 3, 2, 0]]))


def drawn_texts(figure):
    texts, draw = [], Text.draw

    def note(text, renderer):
        if text.get_visible() and text.get_text().strip():
            texts.append(text)
        draw(text, renderer)

    Text.draw = note
    try:
        figure.draw_without_rendering()
    finally:
        Text.draw = draw
    return list(dict.fromkeys(texts))


def faults(figure, texts):
    shapes = [(text.get_text(), outline(text)) for text in texts]
    boxed = [(text, shape, shape.get_extents()) for text, shape in shapes]
    found = [f"clipped: {text!r}" for text, shape in shapes
             if not all(figure.bbox.contains(*corner) for corner in shape.vertices)]
    for (a, shape_a, box_a), (b, shape_b, box_b) in itertools.combinations(boxed, 2):
        if box_a.overlaps(box_b) and shape_a.intersects_path(shape_b):
            found.append(f"overlap: {a!r} and {b!r}")
    for axes in figure.axes:
        if min(axes.bbox.size) < 0.25 * figure.dpi:
            found.append(f"squeezed: {axes.get_title()!r}")
    return found
