module core {
    exports core;
    exports core.kinds;
}
