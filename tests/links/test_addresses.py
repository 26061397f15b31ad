import pytest
from hypothesis import given
from hypothesis import strategies as st

from forms.engine.addresses import Contact, is_address, read_contact, same_mailbox


@pytest.mark.parametrize(
    "typed",
    [
        "District Ranger, ranger@home.example",
        "District Ranger <Ranger@Home.example>",
        '"District Ranger" <mailto:ranger@home.example>',
        "ranger@home.example (District Ranger)",
        "District Ranger - ranger@home.example.",
    ],
)
def test_an_address_is_found_beside_a_name(typed):
    assert read_contact(typed) == Contact("District Ranger", "ranger@home.example")


@pytest.mark.parametrize(
    "typed",
    [
        "Ranger, District",
        "ranger@home",
        "ranger @home.example",
        "a@home.example, b@home.example",
        "a%other.example@home.example",
        "=?utf-8?q?a?=@home.example",
        "ranger@hоme.example",
        "a@b@home.example",
    ],
)
def test_anything_less_plain_is_no_address(typed):
    assert read_contact(typed) == Contact(typed)


def test_dots_and_tags_make_no_new_mailbox():
    assert same_mailbox("Engine.Boss@fire.example", "engineboss+ok@FIRE.example")
    assert not same_mailbox("boss@fire.example", "boss@home.example")


@given(st.text("ab@.,<>() -\n", max_size=12), st.sampled_from(["", " a@b.gov "]))
def test_what_is_shown_reads_back_as_the_same_address(noise, address):
    contact = read_contact(address + noise)
    assert read_contact(str(contact)).address == contact.address
    assert is_address(contact.address) == bool(contact.address)
