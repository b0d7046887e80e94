package everyday;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;

/** Prices a list of orders into another list, with a model that is not final and that logs under a flag. */
public class OrderPricing implements Supplier<Object> {
    record Order(int id, double amount, int months) {}

    static class Financing {
        boolean verbose;

        double monthlyRate(int month) {
            return 0.004;
        }

        double price(Order order) {
            if (order.months() <= 0) {
                throw new IllegalArgumentException("order " + order.id() + " has no instalments");
            }
            double value = 0;
            for (int month = 1; month <= order.months(); month++) {
                value += order.amount() / order.months() / Math.pow(1 + monthlyRate(month), month);
            }
            if (verbose) {
                System.err.println("order " + order.id() + " is worth " + value);
            }
            return value;
        }
    }

    static class RisingRates extends Financing {
        @Override
        double monthlyRate(int month) {
            return 0.003 + 0.00001 * month;
        }
    }

    final List<Order> orders = new ArrayList<>();
    final Financing financing = new RisingRates();

    public OrderPricing() {
        Random random = new Random(1);
        for (int id = 0; id < 10_000; id++) {
            orders.add(new Order(id, 100 + random.nextInt(9000), 12 + random.nextInt(170)));
        }
    }

    static List<Double> priceAll(List<Order> orders, Financing financing) {
        List<Double> prices = new ArrayList<>();
        for (Order order : orders) {
            prices.add(financing.price(order));
        }
        return prices;
    }

    @Override
    public Object get() {
        return priceAll(orders, financing);
    }
}
