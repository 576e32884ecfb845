#include "tests/support/bus.h"

#include "tests/support/testing.h"

#include <sys/stat.h>
#include <unistd.h>

enum { PORTS = 9, DEVICE_BYTES = 18, CONFIGURATION_BYTES = 9, INTERFACE_BYTES = 9 + 2 * 7 };

static int addresses[PORTS + 1], last_address = 1;

static void write_attribute(const char *name, const char *text)
{
    if (text)
        write_file(text_of("bus/new/%s", name), text_of("%s\n", text), strlen(text) + 1);
}

static size_t describe(struct plug plug, uint8_t *bytes)
{
    uint8_t interfaces = plug.is_ft232h ? 1 : 2;
    uint8_t total = CONFIGURATION_BYTES + interfaces * INTERFACE_BYTES;
    uint16_t packet = plug.is_full_speed ? 64 : 512;
    // clang-format off
    const uint8_t head[] = {
        DEVICE_BYTES, 1, 0x00, 0x02, 0, 0, 0, 64, 0x03, 0x04, plug.is_ft232h ? 0x14 : 0x10, 0x60,
        0x00, plug.is_ft232h ? 0x09 : 0x07, 1, 2, plug.serial ? 3 : 0, 1,
        CONFIGURATION_BYTES, 2, total, 0, interfaces, 1, 0, 0x80, 250,
    };
    memcpy(bytes, head, sizeof head);
    for (uint8_t i = 0; i < interfaces; i++) {
        const uint8_t interface[] = {
            9, 4, i, 0, 2, 0xFF, 0xFF, 0xFF, 2,
            7, 5, 0x81 + 2 * i, 2, packet & 0xFF, packet >> 8, 0,
            7, 5, 0x02 + 2 * i, 2, packet & 0xFF, packet >> 8, 0,
        };
        memcpy(bytes + sizeof head + i * sizeof interface, interface, sizeof interface);
    }
    // clang-format on
    return DEVICE_BYTES + total;
}

// The device's folder is renamed into place whole, because the library may be searching the bus.
int bus_plug_in(struct plug plug)
{
    static const char *const folders[] = {"bus", "bus/dev", "bus/dev/001", "bus/sys", "bus/new"};
    for (size_t i = 0; i < IK_COUNT(folders); i++)
        mkdir(folders[i], 0700);
    int port = plug.port ? plug.port : 1;
    while (addresses[port])
        port++;
    addresses[port] = ++last_address;

    uint8_t descriptors[128];
    size_t length = describe(plug, descriptors);
    write_file(text_of("bus/dev/001/%03d", last_address), descriptors, length);
    write_file("bus/new/descriptors", descriptors, length);
    write_attribute("busnum", "1");
    write_attribute("devnum", text_of("%d", last_address));
    write_attribute("speed", plug.is_full_speed ? "12" : "480");
    write_attribute("bConfigurationValue", "1");
    write_attribute("idProduct", plug.is_ft232h ? "6014" : "6010");
    write_attribute("product", plug.product);
    write_attribute("serial", plug.serial);
    write_attribute("socket", plug.socket);
    write_attribute("denied", plug.denied ? "" : NULL);
    assert_int_equal(rename("bus/new", text_of("bus/sys/1-%d", port)), 0);
    return port;
}

void bus_pull_out(int port)
{
    if (!addresses[port])
        return;
    assert_int_equal(rename(text_of("bus/sys/1-%d", port), "bus/old"), 0);
    assert_int_equal(remove_folder("bus/old"), 0);
    assert_int_equal(unlink(text_of("bus/dev/001/%03d", addresses[port])), 0);
    addresses[port] = 0;
}

void unplug_all(void)
{
    for (int port = 1; port <= PORTS; port++)
        bus_pull_out(port);
    last_address = 1;
}
