"""Small Open-PSA files, and short ways to write more."""

import reliacore as rc

PLANT = """<?xml version="1.0"?>
<!DOCTYPE opsa-mef>
<opsa-mef>
  <define-fault-tree name="Plant">
    <label>No cooling
      water</label>
    <define-gate name="dry">
      <label>Nothing flows</label>
      <attributes><attribute name="drawn-by" value="a student"/></attributes>
      <or>
        <event name="pumps"/>
        <and><house-event name="winter"/><basic-event name="ice"/></and>
        <atleast min="2">
          <event name="Left.valve" type="basic-event"/>
          <basic-event name="Plant.Right.valve"/>
          <gate name="Right.stuck"/>
        </atleast>
      </or>
    </define-gate>
    <define-gate name="pumps"><and><event name="A"/><event name="B"/></and></define-gate>
    <define-component name="Left" role="private">
      <define-basic-event name="valve"><float value="0.1"/></define-basic-event>
    </define-component>
    <define-component name="Right" role="private">
      <define-gate name="stuck"><event name="motor"/></define-gate>
      <define-basic-event name="valve"><float value="0.2"/></define-basic-event>
      <define-basic-event name="motor">
        <label>The motor burns out</label>
        <exponential><parameter name="wear"/><system-mission-time/></exponential>
      </define-basic-event>
    </define-component>
  </define-fault-tree>
  <define-CCF-group name="flood" model="beta-factor">
    <members><basic-event name="A"/><basic-event name="B"/></members>
    <distribution><float value="0.25"/></distribution>
    <factor level="2"><float value="0.2"/></factor>
  </define-CCF-group>
  <model-data>
    <define-house-event name="winter"><constant value="true"/></define-house-event>
    <define-basic-event name="ice"><float value="1e-2"/></define-basic-event>
    <define-parameter name="wear" unit="hours-1">
      <mul><int value="2"/><parameter name="base"/></mul>
    </define-parameter>
    <define-parameter name="base"><float value="1e-5"/></define-parameter>
  </model-data>
</opsa-mef>
"""
WITH_EXTRAS = rc.System(
    rc.FaultTree(
        "no flow",
        {
            "no flow": rc.Gate("atleast", ["pump 1", "pump 1", "2", "both"], k=2),
            "both": rc.Gate("atleast", ["2", "valve"], k=2, label="Two\nlines"),
        },
    ),
    [
        rc.Component("pump 1", lifetime=rc.Lifetime("exponential", rate=0.01), mttr=25),
        rc.Component("2", lifetime=rc.Lifetime("exponential", rate=0.5), mission_time=2),
        rc.Component("valve", p=0.75, type="valve"),
        rc.Component("power", q=0.125),
    ],
    common_causes={"power": ["pump 1", "2"]},
    time_unit="day",
)


def tag(name, *parts, **attributes):
    """A part that is a number stands for a <float>."""
    opening = "".join(f' {key}="{value}"' for key, value in attributes.items())
    inner = "".join(each if isinstance(each, str) else f'<float value="{each}"/>' for each in parts)
    return f"<{name}{opening}>{inner}</{name}>"


def uses(*names, kind="event"):
    return "".join(f'<{kind} name="{name}"/>' for name in names)


def gate(name, formula):
    return f'<define-gate name="{name}">{formula}</define-gate>'


def event(name, *expression):
    return tag("define-basic-event", *expression).replace(">", f' name="{name}">', 1)


def parameter(name, expression, **unit):
    return tag("define-parameter", expression, **unit).replace(">", f' name="{name}">', 1)


def of(name):
    return uses(name, kind="parameter")


def model(*definitions):
    """The first definition is on line 2, and each has a line."""
    lines = ['<opsa-mef><define-fault-tree name="T">', *definitions]
    return "\n".join([*lines, "</define-fault-tree></opsa-mef>"])


def one_event(expression, *more):
    """The event is on line 3."""
    return model(gate("top", uses("a")), event("a", expression), *more)


TIME = "<system-mission-time/>"
TWO_TOPS = model(
    gate("either", tag("or", uses("a", "b"))),
    gate("both", tag("and", uses("a", "c"))),
    event("a", tag("exponential", 1e-4, TIME)),
    event("b", 0.5),
    event("c"),
)
LAWS = model(
    gate("top", tag("or", uses("a", "b", "c", "d"), '<constant value="false"/>')),
    event("a", tag("GLM", 0, of("rate"), 0.1, TIME)),
    event("b", tag("Weibull", 900, 2, 0, 100)),
    event("c", tag("periodic-test", 1e-4, 0.1, 720, 10, TIME)),
    event("d", tag("div", tag("switch", tag("case", 1, 0.5), 1), tag("pow", 2, 3))),
    parameter("rate", 0.5, unit="years-1"),
)
