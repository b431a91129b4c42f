# yaml-language-server: $schema=../schemas/rig.schema.json
# An XY table on a TMCM-3110. Axis 0 is X and axis 1 is Y. Axis 2 is not used.
module: TMCM-3110
supply: 24V
axes:
  0:
    lead: 4mm
    start: 35mm
    switches: { left: 0mm, right: 120mm }
    hardStops: { left: -3mm, right: 123mm }
    load: { torque: 0.15Nm }
  1:
    lead: 4mm
    start: 20mm
    # Y has a home switch beside its limit switches. It is wired to IN_2.
    switches: { left: -8mm, right: 80mm, home: [-1mm, 1mm] }
    hardStops: { left: -11mm, right: 83mm }
    load: { torque: 0.1Nm }
