module app {
    requires core;

    exports app;
}
