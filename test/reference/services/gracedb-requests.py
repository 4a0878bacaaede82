"""Plays gracedb-session.json with the official client against the GraceDB stand-in at argv[1]."""

import json
import mimetypes
import sys
from pathlib import Path

from igwn_auth_utils import HTTPSciTokenAuth
from ligo.gracedb.rest import GraceDb

session = json.loads(Path(__file__).with_name("gracedb-session.json").read_text())
# The client guesses media types from the machine's own table. Use Python's, which is the same everywhere.
mimetypes.knownfiles.clear()
mimetypes.init()

client = GraceDb(sys.argv[1], force_noauth=True)
client.auth = HTTPSciTokenAuth(token=session["token"])
graceid = client.create_event(
    "Test", "pycbc", "coinc.xml", search="AllSky", labels=["SNR_OPTIMIZED"], filecontents=session["coinc"]
).json()["graceid"]
for log in session["logs"]:
    client.write_log(graceid, log["comment"], filename=log["name"], filecontents=log["contents"], tag_name=log["tags"])
client.write_label(graceid, "SKYMAP_READY")

assert [event["graceid"] for event in client.events("group: Test gpstime: 1126259461 .. 1126259464")] == [graceid]
assert client.files(graceid, "coinc.xml,0").read().decode() == session["coinc"]
assert client.logs(graceid).json()["log"][0]["filename"] == session["logs"][0]["name"]
assert client.event(graceid).json()["pipeline"] == "pycbc"
assert "p_astro.json" in client.files(graceid).json()
