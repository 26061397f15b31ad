"""Links can face the internet without the monitors' pages."""

import socket

import pytest

from tests.ops.process import fetch

LINK = f"/link/{'a' * 43}/"


@pytest.mark.faults
def test_in_socket_mode_the_public_port_serves_links_and_nothing_else(rig, serve, database_url):
    rig.socket_mode(lambda: None)
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    public = {"MOBDESK_PUBLIC_URL": "https://center.example", "MOBDESK_PUBLIC_PORT": str(port)}
    server = serve(database_url, **public).ready()
    assert fetch(server.port, "/metrics")[0] == 200
    for path in ("/metrics", "/healthz", "/slack/events", "/link/../metrics"):
        assert fetch(port, path)[0] == 404
    for each in (port, server.port):
        assert "Open it from the newest email" in fetch(each, LINK)[1]
    assert server.stop() == 0
    assert not server.logged("a" * 43)


@pytest.mark.parametrize("url", ["http://center.example", "center.example", "https://c.example/?a"])
def test_a_public_address_must_be_plain_https(mobdesk, url):
    status, said = mobdesk("serve", MOBDESK_PUBLIC_URL=url)
    assert status == 2
    assert "MOBDESK_PUBLIC_URL: give the https:// address" in said
