"""The host "peer" of neighbor.py with RFC 2747, for AuthenticationIT. It signs with HMAC-MD5, and takes no challenge.

path SECRET SEQUENCE   send one signed Path to the router
accepted SECRET        the same with a high sequence number, and check the signature of the Resv that answers it
flood SECRET COUNT     send so many signed PathTears for no LSP, and as many that are cut short
plain ADDRESS          send an unsigned Path from whichever host this runs on
"""

import hmac
import socket
import struct
import sys

from neighbor import PATH, PATH_TEAR, PROTOCOL, RESV, ROUTER_ADDRESS, about_leaf, rsvp_object

INTEGRITY, KEY_ID, DIGEST_AT, DIGEST_BYTES = 4, 7, 28, 16


def digest(secret: str, rsvp: bytes) -> bytes:
    blanked = rsvp[:2] + bytes(2) + rsvp[4:DIGEST_AT] + bytes(DIGEST_BYTES) + rsvp[DIGEST_AT + DIGEST_BYTES :]
    return hmac.digest(secret.encode(), blanked, "md5")


def signed(secret: str, sequence: int, rsvp: bytes) -> bytes:
    integrity = rsvp_object(INTEGRITY, 1, struct.pack("!QQ", KEY_ID, sequence) + bytes(DIGEST_BYTES))
    whole = rsvp[:2] + bytes(2) + rsvp[4:6] + struct.pack("!H", len(rsvp) + len(integrity)) + integrity + rsvp[8:]
    return whole[:DIGEST_AT] + digest(secret, whole) + whole[DIGEST_AT + DIGEST_BYTES :]


def path(wire: socket.socket, secret: str, sequence: str) -> None:
    wire.sendto(signed(secret, int(sequence), about_leaf(PATH, ROUTER_ADDRESS)), (ROUTER_ADDRESS, 0))


def accepted(wire: socket.socket, secret: str) -> None:
    path(wire, secret, "1000")
    rsvp = bytes(2)
    while rsvp[1] != RESV:
        datagram = wire.recv(65535)
        rsvp = datagram[(datagram[0] & 0x0F) * 4 :]
    if rsvp[DIGEST_AT : DIGEST_AT + DIGEST_BYTES] != digest(secret, rsvp):
        sys.exit("the Resv has a wrong digest")


def flood(wire: socket.socket, secret: str, count: str) -> None:
    tear = about_leaf(PATH_TEAR, "192.0.2.99")
    for sequence in range(2000, 2000 + int(count)):
        wire.sendto(signed(secret, sequence, tear), (ROUTER_ADDRESS, 0))
        wire.sendto(tear[:-8], (ROUTER_ADDRESS, 0))


def plain(wire: socket.socket, address: str) -> None:
    wire.sendto(about_leaf(PATH, address), (address, 0))


if __name__ == "__main__":
    with socket.socket(socket.AF_INET, socket.SOCK_RAW, PROTOCOL) as raw:
        raw.settimeout(90)
        {"path": path, "accepted": accepted, "flood": flood, "plain": plain}[sys.argv[1]](raw, *sys.argv[2:])
