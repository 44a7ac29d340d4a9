"""This loopback server behaves as PLAXIS's scripting server is reported to. Its texts are made up.

    python plaxis_stand_in.py --AppServerPort=N --AppServerPassword=P

A project is JSON: `materials` with their properties, `phases`, and the `quirks` to show. Every
result is proportional to the first property of the first material. Each project also has a point, a
borehole, a load in two parts that is active in the last phase, and a cluster's water conditions.
"""

import base64
import json
import os
import re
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


CHOICES = {
    "K0Determination": {"automatic": 0, "manual": 1},
    "DrainageType": {"drained": 0, "undraineda": 1},
    "MaterialType": {"elastic": 1, "elastoplastic": 2},
}
START = {"UseDefaults": True, "Comments": "", "nu": 0.3, "MaterialType": 1}
START |= {"K0Determination": 0, "DrainageType": 0}
FREED_BY = {"K0Primary": ("K0Determination", 1), "RF": ("UseDefaults", False)}
"""Each of these is read-only until another property has a certain value."""

GEOMETRY_MODES, STAGED_MODES = ("soil", "structures"), ("flow", "stages")


class Refused(Exception):
    pass


class Staged(dict):
    """This holds a property's value by the guid of each phase in which it was set."""


class Thing:
    def __init__(self, registry, kind="Thing", items=None, **properties):
        self.guid, self.kind, self.items, self.properties = (
            f"{{{uuid4()}}}",
            kind,
            items,
            properties,
        )
        registry[self.guid] = self


def kind_of(name, value):
    if isinstance(value, Staged):
        return "staged.Property"
    return f"enum.{name}" if name in CHOICES else KINDS.get(type(value), "Object")


def parsed(name, text, old):
    """Return the value that a word gives a property, which must be of the property's kind."""
    try:
        if name in CHOICES:
            return int(text) if text.isdecimal() else CHOICES[name][re.sub(r"\W", "", text.lower())]
        return {"True": True, "False": False}[text] if isinstance(old, bool) else type(old)(text)
    except (KeyError, ValueError):
        raise Refused(f"{text} is not valid for {name}") from None


def wire(value):
    if isinstance(value, Thing):
        return {"guid": value.guid, "type": value.kind, "islistable": value.items is not None}
    return value


class Plaxis:
    """One object plays both PLAXIS Input and PLAXIS Output."""

    def __init__(self):
        self.things, self.named, self.quirks = {}, {}, {}
        self.opened, self.commands, self.calculated = [], [], []
        self.requests, self.meshes, self.output_is_open = [], [], False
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
            name: self.thing(
                "PlateMat" if "MaterialType" in keys else "SoilMat",
                **{key: START.get(key, 1.0) for key in keys},
                **{title: name},
            )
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
        for before, phase in zip([None, *self.phases], self.phases, strict=False):
            phase.properties["PreviousPhase"] = before
        self.named = {
            "Materials": self.thing(items=list(self.materials.values())),
            "Phases": self.thing(items=self.phases),
            **{phase.properties["Name"]: phase for phase in self.phases},
        }
        self.build()
        return {}

    def build(self):
        first, last = self.phases[0].guid, self.phases[-1].guid
        self.mode, self.is_meshed, self.levels = "stages", True, [0.0, -5.0, -20.0]
        self.geometry = {
            "Point_1": self.thing(x=10.0, y=-12.0),
            "Borehole_1": self.thing(Head=-1.0),
        }
        self.geometry["Points"] = self.thing(items=[self.geometry["Point_1"]])
        loads = {
            f"LineLoad_1_{part}": self.thing(
                "staged.LineLoad",
                qy_start=Staged({first: -1.0}),
                Active=Staged({first: False, last: True}),
            )
            for part in (1, 2)
        }
        self.staged = loads | {
            "LineLoad_1": self.thing(items=list(loads.values())),
            "WaterConditions_1_1": self.thing("staged.Water", RefPos=Staged({first: 0.0})),
        }

    def visible(self):
        """Return the objects that have a name in the present mode."""
        if not self.named:
            return {}
        own = {**dict.fromkeys(GEOMETRY_MODES, self.geometry), "mesh": {}}
        return self.named | own.get(self.mode, self.staged)

    def at(self, path):
        """Return the object that a guid, a name or a path stands for."""
        first, *parts = re.split(r"\.|(?=\[)", path)
        try:
            found = self.things.get(first) or self.visible()[first]
            for part in parts:
                found = found.items[int(part[1:-1])] if "[" in part else found.properties[part]
        except LookupError:
            raise Refused(f"Unrecognized token: {path}") from None
        return found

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
                "type": kind_of(name, value),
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
        if method == "sublist" and self.things[guid].kind == "PlxValues":
            data = data[: self.quirks.get("longest_slice")]
        return {"success": True, "methodname": method, "outputdata": data}

    def command(self, line):
        self.commands.append(line)
        verb, *words = shlex.split(line.lstrip("_"))
        try:
            if verb in self.quirks.get("ignores", ()) and "ShouldCalculate" not in line:
                return {"success": True, "extrainfo": "OK", "returnedobjects": []}
            if verb.startswith("goto"):
                self.mode = verb.removeprefix("goto")
                return {"success": True, "extrainfo": "OK", "returnedobjects": []}
            if not hasattr(self, f"do_{verb}"):
                raise Refused(f"there is no command {verb}")
            reply = getattr(self, f"do_{verb}")(*words)
        except Refused as refusal:
            return {"success": False, "extrainfo": str(refusal)}
        if isinstance(reply, str):
            return {"success": True, "extrainfo": reply, "returnedobjects": []}
        returned = wire(reply) if isinstance(reply, Thing) else {"type": "JSON", "json": reply}
        return {"success": True, "extrainfo": "", "returnedobjects": [returned]}

    def do_set(self, target, *words):
        path, _, name = target.rpartition(".")
        *phases, text = words
        owner = self.at(path)
        for each in owner.items or [owner]:
            self.assign(each.properties, name, phases, text)
        self.is_meshed &= owner not in self.geometry.values()
        return "OK"

    def assign(self, properties, name, phases, text):
        if name not in properties:
            raise Refused(f"Unrecognized token: {name}")
        if isinstance(old := properties[name], Staged):
            for phase in phases:
                old[self.at(phase.strip("()")).guid] = parsed(name, text, next(iter(old.values())))
            return
        switch, state = FREED_BY.get(name, (None, None))
        if properties.get(switch) != state or (name == "Eref" and "Gref" in properties):
            raise Refused(f"Cannot set read-only property {name}")
        if name == "Rinter" and not 0.01 <= float(text) <= 1:
            raise Refused("the value is out of range")
        if name != "K0NC":  # which follows from others
            properties[name] = parsed(name, text, old)
        if "Gref" in properties:
            properties["Eref"] = 2 * properties["Gref"] * (1 + properties["nu"])
        if properties.get("MaterialType") == 2:
            properties.setdefault("Mp", 1.0)

    def do_setproperties(self, owner, *words):
        for name, text in zip(words[::2], words[1::2], strict=True):
            self.do_set(f"{owner}.{name}", text)
        return "OK"

    def do_move(self, point, x, y):
        self.at(point).properties["x"] += float(x[1:])
        self.at(point).properties["y"] += float(y[:-1])
        self.is_meshed = False
        return "OK"

    def do_setsoillayerlevel(self, borehole, index, level):
        self.at(borehole)
        self.levels[int(index)], self.is_meshed = max(float(level), self.levels[-1]), False
        return "OK"

    def do_getsoillayerlevel(self, borehole, index):
        return self.levels[int(index)]

    def do_waterlevel(self, *words):
        """Its points are relative to the first."""
        numbers = [float(word.strip("()")) for word in words]
        (x, y), name = numbers[:2], f"UserWaterLevel_{self.quirks.get('water_levels', 0) + 1}"
        pairs = zip(numbers[::2], numbers[1::2], strict=True)
        points = [
            self.thing(x=a - x, y=0.0 if self.quirks.get("level") else b - y) for a, b in pairs
        ]
        self.staged[name] = self.thing(Name=name, x=x, y=y, Points=self.thing(items=points))
        return self.staged[name]

    def do_setglobalwaterlevel(self, level, phase):
        self.at(phase).water_level = self.at(level)
        return "OK"

    def do_mesh(self, *words):
        self.hang("mesh")
        if self.mode != "mesh" or self.quirks.get("no_mesh"):
            raise Refused("the mesh cannot be generated")
        self.meshes.append(words)
        self.is_meshed = True
        return "Generated 812 elements"

    def do_close(self):
        self.output_is_open = False
        self.quirks["no_output"] = self.quirks.get("opens_once")
        return "OK"

    def do_setload(self, value):
        return "OK"

    def do_calculate(self, *guids):
        self.hang("calculate")
        if self.quirks.get("dies"):
            os._exit(1)
        if self.quirks.get("refuses"):
            raise Refused("a material is not valid")
        if self.mode not in STAGED_MODES or not self.is_meshed:
            raise Refused("the mesh is out of date")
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
            raise Refused(self.quirks.get("says", "a phase failed"))
        return "OK"

    def do_view(self, phase):
        self.hang("view")
        self.output_is_open = not self.quirks.get("no_output")
        return self.output_port if self.output_is_open else 0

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
        nodes = NODES[:51] if within else [0.0] * self.quirks.get("more_nodes", 0) + NODES
        return self.thing("PlxValues", items=[self.things[phase].scale * n for n in nodes])

    def do_getsingleresult(self, phase, kind, x, y):
        if self.quirks.get("silent"):
            return ""
        return "not found" if float(x[1:]) < 0 else self.things[phase].scale * float(y[:-1])

    def answer(self, path, action, is_output):
        self.requests.append((path, action))
        if path == "/enumeration":
            [guid] = action["enumeration"]
            choices = CHOICES[guid.partition(".")[2]]
            return {"queries": {guid: {"success": True, "enumvalues": choices}}}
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
            if isinstance(value, Staged):
                value = value.get(action["propertyvalues"]["phaseguid"])
                held = {
                    "guid": f"{guid}.{name}.value",
                    "type": kind_of(name, value),
                    "value": value,
                }
                value = None if value is None else held
            return {"queries": {guid: {"properties": {name: value}}}}
        [name] = action["namedobjects"]
        found = (self.shown() if is_output else self.visible()).get(name)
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

    def version_string(self):
        return f"PLAXIS 2D {'Output' if self.server.is_output else 'Input'}/0.0.0.0"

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
