# A tree signalled over IPv6, to two leaves on one LAN: espalier lab up ipv6-lan.yaml
#
#   camera -- head --+-- east -- screen1
#                    +-- west -- screen2

family: ipv6

routers:
  head:
    tunnels:
      - name: tv
        p2mp-id: 1
        bandwidth: 20M
        traffic: [{interface: to-camera, source: camera, group: "ff3e::8000:1"}]
        leaves: [{to: east}, {to: west}]
  east:
    receive: [{ingress: head, p2mp-id: 1, interfaces: [to-screen1]}]
  west:
    receive: [{ingress: head, p2mp-id: 1, interfaces: [to-screen2]}]

hosts: [camera, screen1, screen2]

links:
  - [camera, head]
  - {name: core, between: [head, east, west], rsvp: {bandwidth: 1G}}
  - [east, screen1]
  - [west, screen2]
