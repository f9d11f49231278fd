"""Drawings as PNG, for Word and for the notebooks that the site offers."""

import io
import shutil
from pathlib import Path

import typst
from PIL import Image

from analysis.core import cache
from analysis.core.errors import BuildError
from analysis.report import fonts

DOTS_PER_INCH = 200
_PAGE = """#set page(width: auto, height: auto, margin: 0pt, fill: white)
#context {
  let size = measure(image(sys.inputs.file))
  let shrink = calc.min(1, 6.5in / size.width, 8.5in / size.height)
  image(sys.inputs.file, width: size.width * shrink)
}
"""


class Pictures:
    """Turns each image into a PNG file in `folder`, once, however often it is asked for."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        folder.mkdir()
        (folder / "page.typ").write_text(_PAGE, encoding="utf-8")

    def png(self, image: bytes, suffix: str = ".svg") -> Path:
        """The file that shows an SVG, GIF or WebP image at `DOTS_PER_INCH`, in 256 colours."""
        target = self.folder / f"{cache.digest([image])[:16]}.png"
        if not target.exists():
            source = target.with_suffix(suffix)
            source.write_bytes(image)
            with Image.open(io.BytesIO(self._drawn(source))) as drawn:
                in_palette(drawn).save(target, dpi=(DOTS_PER_INCH, DOTS_PER_INCH))
        return target

    def _drawn(self, source: Path) -> bytes:
        """Draw an image with Typst, as the PDF does."""
        font_folder = self.folder / "fonts"
        font_folder.mkdir(exist_ok=True)
        content = source.read_bytes()
        if b"<text" in content:  # our own figures have their letters as shapes
            for path in (fonts.OWN, *fonts.fallbacks(content.decode(errors="ignore"))):
                shutil.copyfile(path, font_folder / path.name)
        try:
            drawn = typst.compile(
                self.folder / "page.typ",
                font_paths=[font_folder],
                ignore_system_fonts=True,
                format="png",
                ppi=DOTS_PER_INCH,
                sys_inputs={"file": source.name},
            )
        except typst.TypstError as error:
            raise BuildError(
                f"An image could not be drawn: {error}. The fault may be in an image of your own "
                "text/ or chapters/."
            ) from error
        assert isinstance(drawn, bytes)
        return drawn


def in_palette(image: Image.Image) -> Image.Image:
    """An image in 256 colours, which takes a quarter of the space. White paper stays white."""
    reduced = image.convert("RGB").quantize(method=Image.Quantize.FASTOCTREE)
    paper = reduced.getpalette() or []
    for start in range(0, len(paper), 3):
        if min(paper[start : start + 3]) >= 252:
            paper[start : start + 3] = [255, 255, 255]
    reduced.putpalette(paper)
    return reduced
