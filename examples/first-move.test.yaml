# yaml-language-server: $schema=../schemas/test.schema.json
program: first-move.tmc
always: { shaft: { min: 0rev, max: 5rev }, rpm: { min: -201, max: 201 } }

tests:
  - name: turns five times, pauses and comes back
    steps:
      - until: { shaft: 5rev, speed: 0 }
        within: 2.1s
      - wait: 450ms
        always: { speed: 0 }
      - until: { state: stopped }
        within: 2.1s
      - expect: { position: 0, shaft: 0rev }
