"""The host script under test. It would drive a real module just the same, given a port such as /dev/ttyUSB0."""

import struct

import serial

MVP, GAP = 4, 6
ACTUAL_POSITION, ACTUAL_SPEED, POSITION_REACHED, RIGHT_SWITCH = 1, 3, 8, 10
OK = 100


class Slide:
    def __init__(self, port, timeout=5):
        self.line = serial.serial_for_url(port, 9600, timeout=timeout)

    def send(self, opcode, kind, value=0):
        command = struct.pack(">BBBBi", 1, opcode, kind, 0, value)
        self.line.write(command + bytes([sum(command) % 256]))
        reply = self.line.read(9)
        if len(reply) < 9 or sum(reply[:8]) % 256 != reply[8]:
            raise OSError("no valid reply")
        _, _, status, _, result = struct.unpack(">BBBBi", reply[:8])
        if status != OK:
            raise OSError(f"status {status}")
        return result

    def move_to(self, position):
        self.send(MVP, 0, position)

    def position(self):
        return self.send(GAP, ACTUAL_POSITION)

    def state(self):
        if self.send(GAP, POSITION_REACHED):
            return "arrived"
        if self.send(GAP, RIGHT_SWITCH) and self.send(GAP, ACTUAL_SPEED) == 0:
            return "blocked"
        return "moving"
