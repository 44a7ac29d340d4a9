"""These are the steps of an attempt in PLAXIS, in their order, with what to try if one fails."""

from betaline_worker.drivers.plaxis.instances import PASSWORD_SETTING
from betaline_worker.drivers.steps import Step

VALUES = Step("Work out the values", "Mend the formula or the blank that is named.")
LAUNCH = Step(
    "Start PLAXIS",
    "Start that program by hand, and see that it gets a licence and shows no dialog. If it is only "
    "slow, raise start_timeout. Otherwise start its remote scripting server, and use attach.",
)
ATTACH = Step(
    "Find a running PLAXIS",
    "In PLAXIS Input on this machine, start the remote scripting server from the Expert menu, and "
    "give its port as attach. If it runs, another attempt may be using it.",
)
CONNECT = Step(
    "Connect to PLAXIS Input",
    f"With attach, set {PASSWORD_SETTING} to the password that PLAXIS shows for its remote "
    "scripting server. See that the port is Input's, and that PLAXIS is not calculating.",
)
OPEN = Step(
    "Open the project",
    "Open the project by hand in this version of PLAXIS, and save it. Then try a short path of "
    "ASCII letters, as in --keep C:/bl1.",
)
SET_MATERIALS = Step(
    "Set the materials",
    "Type echo and the material's name in PLAXIS's command line to see its properties. If one is "
    "read-only, put the switch that frees it first, as in K0Determination: {text: Manual}.",
)
CHECK_MATERIALS = Step(
    "Read the materials back",
    "Set the same values by hand, in this order, and see which one changes another.",
)
CHANGE_GEOMETRY = Step(
    "Change the geometry",
    "Type the line in PLAXIS's command line, in Structures. A borehole may need gotosoil first.",
)
CHECK_GEOMETRY = Step(
    "Read the geometry back",
    "Type the lines in PLAXIS's command line, and see what they change. To read back something "
    "else, write the command as {run: ..., expect: {...}}.",
)
MESH = Step("Mesh", "Make the same changes by hand, and mesh. Look for a very thin cluster.")
RUN_COMMANDS = Step(
    "Run the commands",
    "Type the line in PLAXIS's command line, in Staged construction. There an object has a longer "
    "name than in Structures: LineLoad_1 becomes LineLoad_1_1.",
)
CHECK_COMMANDS = Step("Read the commands back", CHECK_GEOMETRY.advice)
MARK = Step("Mark the phases", "Name each phase by its identification, or as in Phase_3.")
CALCULATE = Step(
    "Calculate",
    "Calculate the project by hand with these values, and see how long it takes. Raise timeout if "
    "need be.",
)
INSPECT = Step(
    "Check how each phase ended",
    "Calculate the project by hand with these values, and read the log of the phase. Give a code "
    "its meaning in collapse_codes or non_converged_codes, and a text its code in log_texts.",
)
VIEW = Step(
    "Open PLAXIS Output",
    "Close every window of PLAXIS Output, and try again. If only the first run after a start of "
    "PLAXIS works, set close_output: false.",
)
READ = Step(
    "Read the results",
    "See in PLAXIS Output that the structure is active in that phase, and that the point lies "
    "within it. Type echo ResultTypes in its command line to see the types of result.",
)
