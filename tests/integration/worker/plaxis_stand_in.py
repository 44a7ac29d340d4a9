"""This loopback server behaves as PLAXIS's scripting server is reported to. Its texts are made up.

    python plaxis_stand_in.py --AppServerPort=N --AppServerPassword=P

A project is JSON: `materials` with their properties, `phases`, and the `quirks` to show. Every
result is proportional to the first property of the first material.
"""

import base64
import json
import os
import shlex
import sys
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from threading import Event, Thread
from uuid import uuid4

from Crypto.Cipher import Blowfish

NODES = [*(n / 100 for n in range(150)), -3.0, 1.0]
"""These are more values than the client fetches at once, with the extreme among the last."""

KINDS = {bool: "Boolean", int: "Integer", float: "Number", str: "Text"}


class Refused(Exception):
    pass


class Thing:
    def __init__(self, registry, kind="Thing", items=None, **properties):
        self.guid, self.kind, self.items, self.properties = (
            f"{{{uuid4()}}}",
            kind,
            items,
            properties,
        )
        registry[self.guid] = self


def wire(value):
    if isinstance(value, Thing):
        return {"guid": value.guid, "type": value.kind, "islistable": value.items is not None}
    return value


class Plaxis:
    """One object plays both PLAXIS Input and PLAXIS Output."""

    def __init__(self):
        self.things, self.named, self.quirks = {}, {}, {}
        self.opened, self.commands, self.calculated = [], [], []
        self.hangs, self.released = Event(), Event()

    def thing(self, *arguments, **properties):
        return Thing(self.things, *arguments, **properties)

    def environment(self, name, filename):
        self.named = {}
        if name != "open":
            return {}
        self.opened.append(path := Path(filename))
        project = json.loads(path.read_bytes())
        self.quirks = project.get("quirks", {})
        self.hang("open")
        if not path.with_suffix(".p2dxdat").is_dir() or self.quirks.get("empty"):
            return {}
        title = self.quirks.get("title", "Identification")
        self.materials = {
            name: self.thing("SoilMat", **dict.fromkeys(keys, 1.0), **{title: name})
            for name, keys in project["materials"].items()
        }
        self.phases = [
            self.thing(
                Identification=name,
                Name=f"Phase_{number}",
                ShouldCalculate=False,
                CalculationResult=1,  # as it was saved
                LogInfo="0",
                Reached=self.thing(SumMstage=0.625),
            )
            for number, name in enumerate(project["phases"])
        ]
        self.named = {
            "Materials": self.thing(items=list(self.materials.values())),
            "Phases": self.thing(items=self.phases),
        }
        return {}

    def hang(self, moment):
        if self.quirks.get("hang") == moment:
            self.hangs.set()
            self.released.wait()

    def members(self, guid):
        if guid not in self.things:
            verbs = ["gotostages", "calculate", "view", "getresults", "getsingleresult"]
            return {"commands": ["set"] if guid else verbs, "properties": {}}
        properties = {
            name: {
                "guid": f"{guid}.{name}",
                "type": KINDS.get(type(value), "Object"),
                "islistable": False,
                "ownerguid": guid,
            }
            for name, value in self.things[guid].properties.items()
        }
        return {"commands": [], "properties": properties}

    def listed(self, guid, method, startindex=None, stopindex=None):
        items = [wire(item) for item in self.things[guid].items]
        if method == "index":
            data = items[startindex]
        else:
            data = len(items) if method == "count" else items[startindex:stopindex]
        return {"success": True, "methodname": method, "outputdata": data}

    def command(self, line):
        self.commands.append(line)
        verb, *words = shlex.split(line)
        try:
            if not hasattr(self, f"do_{verb}"):
                raise Refused(f"there is no command {verb}")
            reply = getattr(self, f"do_{verb}")(*words)
        except Refused as refusal:
            return {"success": False, "extrainfo": str(refusal)}
        if isinstance(reply, str):
            return {"success": True, "extrainfo": reply, "returnedobjects": []}
        returned = wire(reply) if isinstance(reply, Thing) else {"type": "JSON", "json": reply}
        return {"success": True, "extrainfo": "", "returnedobjects": [returned]}

    def do_set(self, target, text):
        guid, _, name = target.partition(".")
        if name == "Rinter" and not 0.01 <= float(text) <= 1:
            raise Refused("the value is out of range")
        if name != "K0NC":  # which follows from others
            self.things[guid].properties[name] = text == "True" or float(text)
        return "OK"

    def do_gotostages(self):
        return "OK"

    def do_setload(self, value):
        return "OK"

    def do_calculate(self, *guids):
        self.hang("calculate")
        if self.quirks.get("dies"):
            os._exit(1)
        if self.quirks.get("refuses"):
            raise Refused("a material is not valid")
        self.calculated.append({name: dict(m.properties) for name, m in self.materials.items()})
        marked = [phase for phase in self.phases if phase.properties["ShouldCalculate"]]
        failing, result, code = self.quirks.get("fails", (None, 1, 0))
        has_failed = False
        for phase in [self.things[guid] for guid in guids] or marked:
            phase.properties["CalculationResult"] = 0 if has_failed else 1
            if phase.properties["Identification"] == failing:
                phase.properties |= {"CalculationResult": result, "LogInfo": str(code)}
                has_failed = True
        if has_failed and self.quirks.get("raises"):
            raise Refused("a phase failed")
        return "OK"

    def do_view(self, phase):
        self.hang("view")
        return 0 if self.quirks.get("no_output") else self.output_port

    def shown(self):
        """Output has its own objects, in another order and with longer identifications."""
        if "Output" not in self.named:
            first = next(iter(next(iter(self.materials.values())).properties.values()))
            phases = []
            for number, phase in enumerate(self.phases):
                name, title = phase.properties["Name"], phase.properties["Identification"]
                steps = [self.thing(Reached=self.thing(SumMsf=f * first)) for f in (0.1, 0.2)]
                shown = {"Name": name, "Identification": f"{title} [{name}]"}
                phases.insert(0, self.thing(**shown, Steps=self.thing(items=steps)))
                phases[0].scale = first * number
            kinds = {"Plate": self.thing(M2D=self.thing()), "Soil": self.thing(Uy=self.thing())}
            self.named["Output"] = {
                "Phases": self.thing(items=phases),
                "ResultTypes": self.thing(**kinds),
                "Plate_1": self.thing(),
            }
        return self.named["Output"]

    def do_getresults(self, *words):
        *within, phase, _, _ = words
        nodes = NODES[:51] if within else NODES
        return self.thing("PlxValues", items=[self.things[phase].scale * n for n in nodes])

    def do_getsingleresult(self, phase, kind, x, y):
        if self.quirks.get("silent"):
            return ""
        return "not found" if float(x[1:]) < 0 else self.things[phase].scale * float(y[:-1])

    def answer(self, path, action, is_output):
        if path == "/environment":
            return self.environment(**action)
        if path == "/commands":
            return {"commands": [{"feedback": self.command(c)} for c in action["commands"]]}
        if path == "/members":
            return {"queries": {guid: self.members(guid) for guid in action["members"]}}
        if path == "/list":
            return {"listqueries": [self.listed(**query) for query in action["listqueries"]]}
        if path == "/propertyvalues":
            guid, name = (action["propertyvalues"][key] for key in ("owner", "propertyname"))
            value = wire(self.things[guid].properties[name])
            return {"queries": {guid: {"properties": {name: value}}}}
        [name] = action["namedobjects"]
        found = (self.shown() if is_output else self.named).get(name)
        reply = {"success": bool(found), "extrainfo": "", "returnedobject": wire(found)}
        return {"namedobjects": {name: reply}}


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        plaxis, key, is_output = self.server.plaxis, self.server.key, self.server.is_output
        request = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        try:
            cipher = Blowfish.new(key, Blowfish.MODE_CBC, base64.b64decode(request["Code"]))
            request = json.loads(cipher.decrypt(base64.b64decode(request["RequestData"])))
        except (KeyError, ValueError):
            self.send_error(403)
            return
        reply = plaxis.answer(self.path, request["action"], is_output)
        reply["ReplyCode"] = request["ReplyCode"]
        if is_output and plaxis.quirks.get("mixes_up", [None])[:1] == [self.path]:
            reply["ReplyCode"] = plaxis.quirks["mixes_up"].pop(0)
        text, cipher = json.dumps(reply).encode(), Blowfish.new(key, Blowfish.MODE_CBC)
        sealed = {"Code": cipher.iv, "Response": cipher.encrypt(text + b" " * (-len(text) % 8))}
        self.send_response(200)
        self.send_header("Content-Type", "application/json")
        self.end_headers()
        body = json.dumps({name: base64.b64encode(part).decode() for name, part in sealed.items()})
        self.wfile.write(body.encode())

    def log_message(self, *arguments):
        pass


def serve(password, port=0):
    """Start the program with its two servers."""
    plaxis, servers = Plaxis(), []
    for is_output in (True, False):
        server = ThreadingHTTPServer(("127.0.0.1", 0 if is_output else port), Handler)
        server.plaxis, server.key, server.is_output = plaxis, password.encode(), is_output
        server.handle_error = lambda *_: None  # a client that was ended
        setattr(plaxis, "output_port" if is_output else "port", server.server_port)
        Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        servers.append(server)
    return plaxis, servers


if __name__ == "__main__":
    options = dict(word.split("=", 1) for word in sys.argv[1:])
    serve(options["--AppServerPassword"], int(options["--AppServerPort"]))[0].released.wait()
