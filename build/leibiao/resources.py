"""Find vocab/, shapes/ and site_templates/: the checkout's own, or else the wheel's copies."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_CHECKOUT = _PACKAGE.parent.parent
_ROOT = (
    _CHECKOUT if _PACKAGE.parent.name == "build" and (_CHECKOUT / "vocab").is_dir() else _PACKAGE
)

VOCAB = _ROOT / "vocab"
SHAPES = _ROOT / "shapes"
TEMPLATES = _ROOT / "site_templates"
