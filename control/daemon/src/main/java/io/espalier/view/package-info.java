/**
 * The router's state as operators and their programs see it. Each record's components are the keys of a JSON object in
 * the API, so their names are fixed once released. Nothing here changes any state.
 */
package io.espalier.view;
