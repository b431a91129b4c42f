# yaml-language-server: $schema=../schemas/rig.schema.json
# A slide with no switches: only its two mechanical ends.
lead: 4mm
start: 20mm
hardStops: { left: 0mm, right: 100mm }
load: { torque: 0.3Nm }
