# The smallest lab that carries a tree: espalier lab up two-routers.yaml
#
#   camera -- head -- tail -- screen

routers:
  head:
    tunnels:
      - name: tv
        p2mp-id: 1
        traffic: [{interface: to-camera, group: 232.1.1.1}]
        leaves: [{to: tail}]
  tail:
    receive: [{ingress: head, p2mp-id: 1, interfaces: [to-screen]}]

hosts: [camera, screen]

links:
  - [camera, head]
  - [head, tail]
  - [tail, screen]
