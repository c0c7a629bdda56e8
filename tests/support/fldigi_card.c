// Preloaded into fldigi in place of the PulseAudio client. What it records is its standard input,
// and what it plays goes to the file played.f32, as fast as it can go.
#include <dlfcn.h>
#include <netinet/in.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

void* pa_simple_new(void)
{
    return stdin;
}
void pa_simple_free(void) {}
int pa_simple_drain(void)
{
    return 0;
}
int pa_simple_flush(void)
{
    return 0;
}
long long pa_simple_get_latency(void)
{
    return 0;
}

int pa_simple_read(void* card, void* samples, size_t size)
{
    static int waiting;
    if (!waiting)
        ioctl(STDIN_FILENO, FIONREAD, &waiting);
    if (waiting && fread(samples, 1, size, card) == size)
        return 0;
    memset(samples, 0, size);
    return usleep(10000);
}

int pa_simple_write(void* card, const void* samples, size_t size)
{
    FILE* played = fopen("played.f32", "a");
    fwrite(samples, 1, size, played);
    return fclose(played);
}

// fldigi would listen on every interface, whatever it is told.
int bind(int socket, const struct sockaddr* address, socklen_t size)
{
    int (*real_bind)(int, const void*, socklen_t) = dlsym(RTLD_NEXT, "bind");
    if (address->sa_family == AF_INET6)
        return -1;
    if (address->sa_family != AF_INET)
        return real_bind(socket, address, size);
    struct sockaddr_in loopback = *(const struct sockaddr_in*)address;
    loopback.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    return real_bind(socket, &loopback, size);
}
