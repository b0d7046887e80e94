package made;

class Draft { not Java yet
