package plain;

public final class Greeting {
    public String to(String name) {
        return "Hello, " + name;
    }
}
