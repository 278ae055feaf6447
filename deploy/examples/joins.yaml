# A tree that grows to whoever listens, over IPv4 or IPv6: espalier lab up joins.yaml
#
#   camera -- head -- core --+-- east -- screen1
#                            +-- west -- screen2
#
# The tunnel lists no leaf. Open a multicast socket on a screen, and its router joins the tree.
routers:
  head:
    rsvp: {drafts: true}
    tunnels:
      - name: tv
        p2mp-id: 1
        bandwidth: 20M
        accept-joins: [10.255.0.0/24]
        traffic:
          - {interface: to-camera, group: 232.1.0.0/16}
          - {interface: to-camera, group: "ff3e::/96"}
  core:  # needs to know nothing of joins
  east:
    rsvp: {drafts: true}
    interfaces: [{name: to-screen1, igmp: true}]
    receive:
      - {ingress: head, p2mp-id: 1, interfaces: [to-screen1], join-for: [232.1.0.0/16, "ff3e::/96"]}
  west:
    rsvp: {drafts: true}
    interfaces: [{name: to-screen2, igmp: true}]
    receive:
      - {ingress: head, p2mp-id: 1, interfaces: [to-screen2], join-for: [232.1.0.0/16, "ff3e::/96"]}
hosts: [camera, screen1, screen2]
links:
  - [camera, head]
  - [head, core]
  - [core, east]
  - [core, west]
  - [east, screen1]
  - [west, screen2]
