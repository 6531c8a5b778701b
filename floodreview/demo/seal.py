"""Seals a study as an engineer would, with a seal and a key that are plainly the demo's."""

import datetime
import io

from django.utils import timezone
from PIL import Image, ImageDraw

from floodreview.reports import keys, seal_image, signing
from floodreview.reviews import sealing, services
from floodreview.studies.models import Application

_INK = "#162e51"


def seal_and_submit(application: Application) -> None:
    engineer, expires = application.applicant, timezone.localdate() + datetime.timedelta(days=365)
    number = services.freeze(application=application, actor=engineer).number
    given = sealing.Seal(revision=number, state="Demo", number="00000", expires=expires, certify=True)
    unsigned = sealing.prepare(application=application, actor=engineer, given=given, image=_image())
    pdf = signing.sign_as_engineer(unsigned.read(), keys.self_made(engineer.name))
    sealing.submit_signed(application=application, actor=engineer, pdf=pdf)


def _image() -> str:
    image, written = Image.new("RGB", (400, 400), "white"), io.BytesIO()
    pen = ImageDraw.Draw(image)
    pen.circle((200, 200), 190, outline=_INK, width=8)
    pen.text((200, 200), "DEMO\nnot a real seal", _INK, anchor="mm", align="center", font_size=44)
    image.save(written, "PNG")
    return seal_image.read_seal(written.getvalue())
