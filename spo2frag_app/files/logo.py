"""A logo, read from any common picture file and kept as a small PNG."""

import io
from pathlib import Path
from typing import TYPE_CHECKING

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.report_setup import Logo
from spo2frag_app.files.sheets.decoding import read_bytes

if TYPE_CHECKING:
    from PIL.Image import Image

FORMATS = ("PNG", "JPEG", "GIF", "BMP", "TIFF", "WEBP")
LARGEST = (720, 240)  # pixels: over 300 to the inch, as a report prints it


def read_logo(path: Path) -> Logo:
    buffer = io.BytesIO()
    _picture(read_bytes(path), path.name).save(buffer, "PNG")
    return Logo(path.name, buffer.getvalue())


def logo_size(logo: Logo, box: tuple[float, float]) -> tuple[float, float]:
    """The largest width and height that fit the box, in its own proportions."""
    width, height = _picture(logo.png, f"The project's logo, {logo.source},").size
    scale = min(box[0] / width, box[1] / height)
    return width * scale, height * scale


def _picture(content: bytes, name: str) -> "Image":
    from PIL import Image, ImageOps

    try:
        picture: Image.Image = Image.open(io.BytesIO(content), formats=FORMATS)
        if picture.mode.startswith("I;16"):  # conversion would clip its greys to white
            picture = picture.convert("I").point(lambda grey: grey / 257)
        picture = ImageOps.exif_transpose(picture).convert("RGBA")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError) as error:
        raise InputError(
            f"{name} cannot be read as a picture. Save the logo as PNG or JPEG.", "--logo"
        ) from error
    picture.thumbnail(LARGEST)
    return picture
