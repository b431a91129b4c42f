# yaml-language-server: $schema=../schemas/rig.schema.json
# An empty conveyor belt.
load: { torque: 0.4Nm, inertia: 0.002kgm2 }
