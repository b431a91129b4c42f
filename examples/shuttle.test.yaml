# yaml-language-server: $schema=../schemas/test.schema.json
program: shuttle.tmc
rig: shuttle.rig.yaml
always: { leftSwitch: 0, rightSwitch: 0 }

tests:
  - name: signals at the far station, and only there
    steps:
      - until: { out0: 1 }
        within: 4s
      - until: { out0: 0 }
        always: { shaft: 60mm }
      - until: { var.Trips: 1 }
        always: { out0: 0 }
      - expect: { shaft: 10mm }

  - name: makes over 500 trips in an hour
    cases:
      - { name: at 48 V, rig: { supply: 48V } }
      - { name: at 24 V with twice the friction, rig: { supply: 24V, load: { torque: 1.6Nm } } }
    steps:
      - wait: 1h
      - expect: { var.Trips: { min: 500 } }
