public class ForkedStatements {
    private long balance = 100;
    private long printed;

    static long digest(long seed, int rounds) {
        for (int round = 0; round < rounds; round++) {
            seed = seed * 31 + round;
        }
        return seed;
    }

    static String both(int rounds) {
        long first = digest(1, rounds);
        long second = digest(2, rounds);
        return first + " " + second;
    }

    void closeMonth(int days) {
        /*@Fork*/ {
            balance = digest(balance, days);
            printed += balance;
        }
    }

    public static void main(String[] args) {
        System.out.println(both(200_000));
        ForkedStatements account = new ForkedStatements();
        account.closeMonth(30);
        System.out.println(account.printed);
    }
}
