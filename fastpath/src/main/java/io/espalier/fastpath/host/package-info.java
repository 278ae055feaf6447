/**
 * The way between the ports and Linux. Workers and a thread of its own exchange frames through bounded queues, so that
 * no worker waits on a system call.
 */
package io.espalier.fastpath.host;
