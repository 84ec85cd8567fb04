from unittest import mock

import pytest

from dispatchcore.journal.mail import deliver
from dispatchcore.journal.services import notify


@pytest.fixture(autouse=True)
def mail_on(settings):
    settings.MAIL_ENABLED, settings.SITE_URL = True, "https://watchdesk.example.test"


def test_each_chief_is_mailed_once_with_a_link(county, mailoutbox):
    county.report("823", 6)
    deliver()
    deliver()
    assert sorted(mail.to[0] for mail in mailoutbox) == ["battalion_chief@example.test", "volunteer_chief@example.test"]
    assert mailoutbox[0].body.endswith("https://watchdesk.example.test/stations/823/")


def test_mail_that_the_server_refused_is_sent_later(county, mailoutbox):
    county.report("823", 6)
    with mock.patch("django.core.mail.EmailMessage.send", side_effect=ConnectionRefusedError):
        deliver()
    county.clock.shift(5)
    deliver()
    assert len(mailoutbox) == 2


def test_mail_cut_off_by_a_crash_is_sent_again(county, mailoutbox):
    county.report("823", 6)
    with mock.patch("django.core.mail.EmailMessage.send", side_effect=SystemExit), pytest.raises(SystemExit):
        deliver()
    county.clock.shift(121)
    deliver()
    assert len(mailoutbox) == 2


def test_typed_text_cannot_become_a_header(county, mailoutbox):
    notify([county.user("member")], subject="Hello\r\nBcc: other@example.test", body="<b>text</b>")
    deliver()
    message = mailoutbox[0].message()
    assert (message["Bcc"], message.get_content_type()) == (None, "text/plain")


def test_without_smtp_nothing_is_queued(county, settings, mailoutbox):
    settings.MAIL_ENABLED = False
    county.report("823", 6)
    deliver()
    assert (len(county.inbox("battalion_chief")), mailoutbox) == (1, [])
