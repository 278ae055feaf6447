## Espalier's configuration. /usr/share/doc/espalier/docs/configuration.md has every key.
##
##   espalier check /etc/espalier/router.yaml    finds mistakes in this file
##   espalier doctor                             checks that the machine can run it
##   systemctl enable --now espalier-control     starts the router
##   systemctl reload espalier-control           applies this file to the running router
##
## Lines with one # are examples: take the # away and put in your own values.

## Espalier puts this address on the loopback.
router-id: 10.255.0.1

## Cores that spin for the fast path alone. Left out, it shares one and sleeps when idle.
#fastpath:
#  cores: [2]

## Espalier takes each port over, so do not name the one that you manage the machine through.
## Linux gets a host interface with the name and addresses given here.
interfaces:
#  - name: core0
#    port: {pci: "0000:03:00.0"}
#    addresses: [10.0.1.1/30]
#    mtu: 1600                  ## room for labels on a 1500-byte packet
#    rsvp: {bandwidth: 10G}     ## turns RSVP and MPLS on
#  - name: edge0
#    port: {kernel: eth1}       ## any Linux interface will do, but is slower than a pci port
#    addresses: [192.0.2.1/24]

## Static routes, if no routing daemon supplies them.
#routes:
#  - {prefix: 10.255.0.0/24, via: 10.0.1.2}

## Trees that start here.
#tunnels:
#  - name: tv
#    p2mp-id: 1
#    bandwidth: 20M
#    traffic:
#      - {interface: edge0, group: 232.1.1.1}
#    leaves:
#      - {to: 10.255.0.4, path: [10.0.1.2, 10.0.2.2]}
#      - {to: 10.255.0.5}

## Trees that end here, and where their traffic goes.
#receive:
#  - {ingress: 10.255.0.9, p2mp-id: 1, interfaces: [edge0]}
