"""Timestamps and long-term validation data may follow a signature. Nothing else may, wherever it is hidden."""

import json
from pathlib import Path

import pytest
from click.testing import CliRunner
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone
from pyhanko.pdf_utils import embed, generic
from pyhanko.pdf_utils.generic import pdf_name
from pyhanko.sign import fields
from pyhanko.sign.timestamps import DummyTimeStamper

from floodreview.commands.verify import verify as verify_command
from floodreview.reports import additions, signed_copy
from floodreview.reports.models import Report
from floodreview.reports.pdf import render_pdf
from floodreview.reports.signing import add_engineers_field
from floodreview.reports.verification import is_intact, verify
from floodreview.studies.presentation import Presentation
from hydraulics.core.errors import InputError
from hydraulics.study.document import Study
from tests.examples import assessed, example
from tests.signers import appended, clock, key_file, sign_elsewhere, timestamped, with_validation_data


@pytest.fixture(scope="module")
def unsigned():
    shown = Presentation(Study.parse(example("published")), assessed(example("published")))
    return add_engineers_field(render_pdf(shown, "study_report", submission={"sealed": True}))


@pytest.fixture(scope="module")
def signed(unsigned):
    return sign_elsewhere(unsigned, key_file(), timestamper=clock())


def first_page(writer):
    return writer.find_page_for_modification(0)[0]


def new_field(writer, box=None, **entries):
    fields.append_signature_field(writer, fields.SigFieldSpec("Stamp", box=box))
    writer.root["/AcroForm"]["/Fields"][-1].get_object().update(
        {pdf_name(f"/{key}"): each for key, each in entries.items()}
    )


def blank_appearance(writer):
    """Some programs give one to a field that cannot be seen."""
    new_field(
        writer, AP=generic.DictionaryObject({pdf_name("/N"): writer.add_object(generic.StreamObject(stream_data=b""))})
    )


@pytest.mark.parametrize(
    ("add", "what", "stamps"),
    [
        (lambda pdf: pdf, "nothing", 1),
        (with_validation_data, "validation-data", 1),
        (timestamped, "validation-data", 2),
        (lambda pdf: timestamped(pdf, blank_appearance, "Stamp"), "validation-data", 2),
        (lambda pdf: timestamped(with_validation_data(timestamped(with_validation_data(pdf)))), "validation-data", 3),
    ],
)
def test_timestamps_from_an_unknown_authority_and_validation_data_are_accepted(unsigned, signed, add, what, stamps):
    certificate = signed_copy.check(pdf := add(signed), unsigned, timezone.now())
    found = verify(pdf, certificate.encode())
    assert (found.intact, found.appended, found.signer_confirmed, found.problems) == (True, what, True, [])
    assert [each.authority for each in found.timestamps] == ["Test Clock"] * stamps


def overprint(writer):
    writer.add_stream_to_page(0, writer.add_object(generic.StreamObject(stream_data=b"1 g 0 0 99 99 re f")))


def replace_stream(writer, reference):
    writer.objects[reference.generation, reference.idnum] = generic.StreamObject(stream_data=b" ")


def blank_the_page(writer):
    replace_stream(writer, first_page(writer).get_object().raw_get("/Contents"))


def turn_the_page(writer):
    first_page(writer).get_object()["/Rotate"] = generic.NumberObject(180)
    writer.mark_update(first_page(writer))


def a_note(writer):
    note = {
        pdf_name("/Subtype"): pdf_name("/Text"),
        pdf_name("/Rect"): generic.ArrayObject([generic.NumberObject(9)] * 4),
    }
    writer.register_annotation(first_page(writer), writer.add_object(generic.DictionaryObject(note)))


def an_empty_field(writer):
    fields.append_signature_field(writer, fields.SigFieldSpec("Later"))


def redraw_the_signature(writer):
    replace_stream(writer, writer.root["/AcroForm"]["/Fields"][0].get_object()["/AP"].raw_get("/N"))


def another_study(writer):
    replace_stream(writer, writer.root["/Names"]["/EmbeddedFiles"]["/Names"][1].get_object()["/EF"].raw_get("/F"))


def another_attachment(writer):
    data = embed.EmbeddedFileObject.from_file_data(writer, b"1000.00")
    embed.embed_file(writer, embed.FileSpec("z.txt", embedded_data=data))


def a_script(writer):
    writer.root["/OpenAction"] = generic.DictionaryObject({pdf_name("/S"): pdf_name("/JavaScript")})
    writer.update_root()


@pytest.mark.parametrize(
    "edit",
    [
        overprint,
        blank_the_page,
        turn_the_page,
        a_note,
        an_empty_field,
        redraw_the_signature,
        another_study,
        another_attachment,
        a_script,
    ],
)
def test_a_change_is_refused_alone_beside_or_between_additions(unsigned, signed, edit):
    for pdf in (
        appended(signed, edit),
        with_validation_data(signed, edit),
        timestamped(signed, edit),
        timestamped(appended(with_validation_data(signed), edit)),
        appended(timestamped(signed), edit),
    ):
        found = verify(pdf)
        assert (found.intact, found.signature_matches, found.appended) == (False, True, "changes")
    with pytest.raises(InputError, match="changed since it was signed"):
        signed_copy.check(timestamped(signed, edit), unsigned, timezone.now())


def test_a_change_counts_though_a_later_update_undoes_it(signed):
    def turn_back(writer):
        del first_page(writer).get_object()["/Rotate"]
        writer.mark_update(first_page(writer))

    turned = appended(signed, turn_the_page)
    assert verify(with_validation_data(turned, turn_back)).appended == "changes"
    unmarked = with_validation_data(turned, turn_back).replace(turned, turned[:-6] + b"%%END\n")
    assert verify(unmarked).appended == "changes"


@pytest.mark.parametrize(
    "disguise",
    [{"box": (0, 0, 500, 500)}, {"Subtype": pdf_name("/Text")}, {"AA": generic.DictionaryObject()}],
    ids=["seen", "a note", "an action"],
)
def test_a_timestamps_field_may_show_and_do_nothing(signed, disguise):
    assert verify(timestamped(signed, lambda writer: new_field(writer, **disguise), "Stamp")).appended == "changes"


def test_a_timestamp_of_something_else_is_refused(unsigned, signed):
    class Careless(DummyTimeStamper):
        async def async_timestamp(self, message_digest, md_algorithm):
            return await super().async_timestamp(bytes(32), md_algorithm)

    renamed = timestamped(signed, field="Noon").replace(b"(Noon)", b"(Dusk)")
    careless = sign_elsewhere(unsigned, key_file(), timestamper=Careless(clock().tsa_cert, clock().tsa_key))
    for pdf in (renamed, careless):
        found = verify(pdf)
        assert (found.intact, found.signature_matches) == (False, True)
        assert "One of its timestamps is damaged" in found.problems[0]


def test_a_timestamp_is_no_signature_and_mends_none(unsigned, signed):
    assert verify(timestamped(unsigned)).problems == ["It is not signed."]
    assert not verify(timestamped(signed.replace(b"%PDF-1.7", b"%PDF-1.6"))).signature_matches


def test_loose_bytes_and_endless_updates_are_refused(signed, monkeypatch):
    twice = timestamped(with_validation_data(signed))
    assert not is_intact(twice + b"1 0 obj null endobj\n")
    monkeypatch.setattr(additions, "MOST_UPDATES", 1)
    assert not is_intact(twice)


def test_the_command_tells_of_what_was_added_to_an_old_report(tmp_path):
    old = (Path(__file__).parents[1] / "releases" / "0.1.0" / "report.pdf").read_bytes()
    (path := tmp_path / "report.pdf").write_bytes(timestamped(with_validation_data(old)))
    plain, as_json, as_csv = (
        CliRunner().invoke(verify_command, [str(path), *how]) for how in ([], ["--json"], ["--csv"])
    )
    assert plain.exit_code == 0
    assert "only timestamps or validation data" in plain.output
    assert all("Test Clock (authority not confirmed)" in each.output for each in (plain, as_csv))
    assert json.loads(as_json.output)["timestamps"][0]["authority"] == "Test Clock"


@pytest.mark.usefixtures("blank_reports")
def test_the_public_page_knows_a_report_that_was_timestamped_since(draft, submit, client, signed):
    submit(draft())
    issued = Report.objects.get().file.read()

    def page(pdf):
        return client.post("/verify/", {"pdf": SimpleUploadedFile("copy.pdf", pdf)}).text

    assert "byte for byte" in page(issued)
    assert "with only timestamps or data" in page(timestamped(with_validation_data(issued)))
    for pdf in (timestamped(issued, a_note), timestamped(signed), issued + bytes(4_000_000)):
        assert "This copy is not genuine" in page(pdf)
