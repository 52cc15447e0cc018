"""Fields on triangles as banded PNG pictures, whose size does not grow with the mesh."""

from __future__ import annotations

import struct
import zlib
from base64 import b64encode

import numpy as np

_SHADES = 12
_CREASE = np.cos(np.radians(35))
_OUTLINE, _GREY = (38, 44, 52), (214, 218, 223)


class Canvas:
    """Which triangle each pixel shows.

    corners: (triangles, 3, 3): pixels to the right, pixels down, and pixels towards the viewer.
    groups: a number for each triangle. Outlines are drawn between groups, and along creases and steps.
    """

    def __init__(self, corners: np.ndarray, groups: np.ndarray, width: int, height: int) -> None:
        self._shape = height, width
        normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
        self._seen = np.abs(normals[:, 2]) > 1e-9
        self._corners, normals = corners[self._seen], normals[self._seen]
        self._areas = normals[:, 2]
        normals = normals / (np.linalg.norm(normals, axis=1) * np.sign(self._areas))[:, None]
        self._triangles, self._rows, self._columns = _cover(self._corners, width, height)
        self._pixels = self._rows * width + self._columns
        solid = bool(corners[..., 2].any())
        if solid:
            depth = self._interpolate(self._corners[..., 2])
            nearest = np.full(width * height, -np.inf)
            np.maximum.at(nearest, self._pixels, depth)
            front = depth >= nearest[self._pixels]
            self._triangles, self._pixels = self._triangles[front], self._pixels[front]
            self._rows, self._columns = self._rows[front], self._columns[front]

        self.groups = self._image(groups[self._seen].astype(np.int16)[self._triangles], -1)
        self._outline = np.zeros(self._shape, dtype=bool)
        self._outline[1:] |= self.groups[1:] != self.groups[:-1]
        self._outline[:, 1:] |= self.groups[:, 1:] != self.groups[:, :-1]
        light = np.ones(len(normals))
        if solid:
            light = np.abs(normals @ [-0.3, -0.75, 0.59])
            self._draw_creases(normals, nearest)
        self._shades = np.rint(light * (_SHADES - 1)).astype(np.uint8)[self._triangles]

    def paint(self, values: np.ndarray, bounds: np.ndarray, colours: np.ndarray, *, grey_zero: bool) -> str:
        """A data URI of the corners' values, with a colour between each two of the evenly spaced bounds."""
        shown = self._interpolate(values[self._seen])
        places = (shown - bounds[0]) / (bounds[1] - bounds[0]) + 1e-6
        bands = np.clip(places, 0, len(colours) - 1).astype(np.uint8)
        if grey_zero:
            bands[shown <= 0] = len(colours)
        image = self._image(2 + bands * _SHADES + self._shades, 0)
        image[self._outline] = 1
        shaded = np.vstack([colours, _GREY])[:, None] * np.linspace(0.68, 1, _SHADES)[:, None]
        return _png(image, np.vstack([(255, 255, 255), _OUTLINE, shaded.reshape(-1, 3)]))

    def _image(self, values: np.ndarray, background: int) -> np.ndarray:
        image = np.full(self._shape, background, dtype=values.dtype)
        image.ravel()[self._pixels] = values
        return image

    def _interpolate(self, values: np.ndarray) -> np.ndarray:
        """The values at the pixels' centres, from the plane through each triangle's three."""
        x, y = self._corners[..., 0], self._corners[..., 1]
        dx, dy, dv = (a[:, 1:] - a[:, :1] for a in (x, y, values))
        by_x = (dv[:, 0] * dy[:, 1] - dv[:, 1] * dy[:, 0]) / self._areas
        by_y = (dv[:, 1] * dx[:, 0] - dv[:, 0] * dx[:, 1]) / self._areas
        base = values[:, 0] + by_x * (0.5 - x[:, 0]) + by_y * (0.5 - y[:, 0])
        shown = base.take(self._triangles)
        shown += by_x.take(self._triangles) * self._columns
        shown += by_y.take(self._triangles) * self._rows
        return shown

    def _draw_creases(self, normals: np.ndarray, depth: np.ndarray) -> None:
        triangles = self._image(self._triangles, -1).ravel()
        for step in (1, self._shape[1]):
            here, there = triangles[step:], triangles[:-step]
            at = np.flatnonzero((here != there) & (here >= 0) & (there >= 0))
            first, second = normals[here[at]], normals[there[at]]
            allowed = 1.5 / np.minimum(first[:, 2], second[:, 2]) + 1
            sharp = (first * second).sum(axis=1) < _CREASE
            sharp |= np.abs(depth[at + step] - depth[at]) > allowed
            self._outline.ravel()[at[sharp] + step] = True


def _cover(corners: np.ndarray, width: int, height: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Every triangle with the row and the column of each pixel whose centre it covers."""
    ranked = np.take_along_axis(corners[..., :2] - 0.5, corners[..., 1:2].argsort(axis=1), axis=1)
    triangles, rows = _whole_numbers(ranked[:, 0, 1], ranked[:, 2, 1], height)
    top, middle, bottom = (corner[:, triangles] for corner in ranked.transpose(1, 2, 0))

    def crossing(start: np.ndarray, end: np.ndarray) -> np.ndarray:
        """Where each row meets an edge. A level edge is met at its start."""
        rise = end[1] - start[1]
        along = (rows - start[1]) / np.where(np.abs(rise) > 1e-6, rise, np.inf)
        return start[0] + np.clip(along, 0, 1) * (end[0] - start[0])

    long, short = crossing(top, bottom), crossing(middle, np.where(rows < middle[1], top, bottom))
    spans, columns = _whole_numbers(np.minimum(long, short), np.maximum(long, short), width)
    return triangles[spans], rows[spans], columns


def _whole_numbers(low: np.ndarray, high: np.ndarray, limit: int) -> tuple[np.ndarray, np.ndarray]:
    """The whole numbers from 0 to below `limit` that lie in each interval, after that interval's index."""
    first = np.maximum(np.ceil(low - 1e-9), 0).astype(int)
    counts = np.maximum(np.minimum(np.floor(high + 1e-9), limit - 1).astype(int) - first + 1, 0)
    owners = np.repeat(np.arange(len(counts)), counts)
    return owners, np.arange(len(owners)) + np.repeat(first + counts - np.cumsum(counts), counts)


def _png(image: np.ndarray, palette: np.ndarray) -> str:
    """An image of palette indices, of which the first is transparent."""
    chunks = {
        b"IHDR": struct.pack(">IIBBBBB", image.shape[1], image.shape[0], 8, 3, 0, 0, 0),
        b"PLTE": palette.astype(np.uint8).tobytes(),
        b"tRNS": b"\0",
        b"IDAT": zlib.compress(np.pad(image, ((0, 0), (1, 0))).tobytes(), 5),
        b"IEND": b"",
    }
    data = b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(body)) + kind + body + struct.pack(">I", zlib.crc32(kind + body))
        for kind, body in chunks.items()
    )
    return "data:image/png;base64," + b64encode(data).decode()
