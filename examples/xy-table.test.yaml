# yaml-language-server: $schema=../schemas/test.schema.json
# The program names its module and its rig. A signal with no prefix is that of axis 0.
program: xy-table.tmc
always: { axis2.speed: 0 }

tests:
  - name: homes both axes and goes to the first corner
    steps:
      - until: { out0: 1 }
        within: 30s
      - expect:
          shaft: { about: 10mm, tolerance: 0.05mm }
          axis1.shaft: { about: 10mm, tolerance: 0.05mm }

  - name: draws straight lines, and comes back
    steps:
      - until: { out0: 1 }
      - set: { in0: high }
      - until: { out1: 1 }
      - set: { in0: low }
      # The middle of the line from (10, 10) to (90, 30).
      - until: { shaft: { min: 50mm } }
      - expect: { axis1.shaft: { about: 20mm, tolerance: 0.1mm } }
      # The middle of the line from (90, 30) to (40, 70).
      - until: { axis1.shaft: { min: 50mm } }
      - expect: { shaft: { about: 65mm, tolerance: 0.1mm } }
      - until: { out0: 1 }
      - expect: { position: 32000, axis1.position: 32000, out1: 0 }

  - name: reports a home switch that never closes
    allow: [limit-stop]
    steps:
      - set: { axis1.homeSwitch: 0 }
      - until: { out2: 1 }
        within: 130s
      - wait: 1s
      - expect: { out0: 0, speed: 0, axis1.speed: 0 }
