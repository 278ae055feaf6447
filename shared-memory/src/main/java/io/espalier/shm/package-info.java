/**
 * The mapped file through which the control and fast path processes talk. {@link io.espalier.shm.FastPathClient} is
 * control's end and {@link io.espalier.shm.ControlChannel} is the fast path's. It uses only Agrona and the JDK.
 */
package io.espalier.shm;
