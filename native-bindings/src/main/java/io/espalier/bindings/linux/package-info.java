/**
 * What a packet-forwarding process needs of Linux: TAP devices, interface settings, packet sockets, epoll, cores and
 * pages. Calls that are made again and again allocate nothing. It uses the socket package's exception.
 */
package io.espalier.bindings.linux;
