// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// run() neither allocates, locks nor calls the system. This program puts its own allocator and
// locks in front of the C library's, and runs the audio in a child that the kernel kills at its
// first system call.

#include "host-test/safety/rig.h"

#include "dsp/base/units.h"

#include <dlfcn.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <malloc.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

enum { RATE = 48000, COUNT = 10 * RATE };

// The child's exit status, or how it ended.
enum { CLEAN, ALLOCATED, LOCKED, CALLED_SYSTEM, CRASHED, NO_SECCOMP };

static volatile bool watching;

static void note(int offence)
{
    if (watching) {
        _exit(offence);
    }
}

// NOLINTBEGIN(bugprone-macro-parentheses,readability-inconsistent-declaration-parameter-name)

// dlsym() allocates, so the allocator is reached by glibc's second names for it.
#define WATCH_ALLOCATOR(type, name, parameters, arguments)                                         \
    type __libc_##name parameters;                                                                 \
    type name parameters                                                                           \
    {                                                                                              \
        note(ALLOCATED);                                                                           \
        return __libc_##name arguments;                                                            \
    }

#define WATCH(offence, type, name, parameters, arguments)                                          \
    type name parameters                                                                           \
    {                                                                                              \
        note(offence);                                                                             \
        return ((type(*) parameters)dlsym(RTLD_NEXT, #name))arguments;                             \
    }

// clang-format off
WATCH_ALLOCATOR(void*, malloc, (size_t size), (size))
WATCH_ALLOCATOR(void*, calloc, (size_t count, size_t size), (count, size))
WATCH_ALLOCATOR(void*, realloc, (void* old, size_t size), (old, size))
WATCH_ALLOCATOR(void*, memalign, (size_t alignment, size_t size), (alignment, size))
WATCH_ALLOCATOR(void, free, (void* old), (old))
WATCH(ALLOCATED, void*, aligned_alloc, (size_t alignment, size_t size), (alignment, size))
WATCH(ALLOCATED, int, posix_memalign, (void** to, size_t step, size_t size), (to, step, size))
WATCH(LOCKED, int, pthread_mutex_lock, (pthread_mutex_t* lock), (lock))
WATCH(LOCKED, int, pthread_mutex_trylock, (pthread_mutex_t* lock), (lock))
WATCH(LOCKED, int, pthread_rwlock_rdlock, (pthread_rwlock_t* lock), (lock))
WATCH(LOCKED, int, pthread_rwlock_wrlock, (pthread_rwlock_t* lock), (lock))
WATCH(LOCKED, int, pthread_spin_lock, (pthread_spinlock_t* lock), (lock))
WATCH(LOCKED, int, sem_wait, (sem_t* lock), (lock))
// clang-format on

// NOLINTEND(bugprone-macro-parentheses,readability-inconsistent-declaration-parameter-name)

static bool forbid_system_calls(void)
{
    struct sock_filter rules[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_exit_group, 0, 1),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_KILL_PROCESS),
    };
    const struct sock_fprog program = {AUS_COUNT(rules), rules};
    return setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0}) == 0 &&
           prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0 &&
           prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program) == 0;
}

static int watch(void (*work)(Rig*, float*), Rig* rig, float* audio)
{
    const pid_t child = fork();
    if (child == 0) {
        const bool guarded = forbid_system_calls();
        watching = true;
        work(rig, audio);
        _exit(guarded ? CLEAN : NO_SECCOMP);
    }
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    if (WIFSIGNALED(status)) {
        return WTERMSIG(status) == SIGSYS ? CALLED_SYSTEM : CRASHED;
    }
    return WEXITSTATUS(status) <= NO_SECCOMP ? WEXITSTATUS(status) : CRASHED;
}

static void expect(int outcome, int expected)
{
    static const char* const words[] = {"was clean", "allocated", "locked", "called the system",
                                        "crashed"};
    if (outcome == NO_SECCOMP) {
        print_message("This kernel cannot filter system calls.\n");
        skip();
    } else if (outcome != expected) {
        fail_msg("the child %s", words[outcome]);
    }
}

static void run_every_setting(Rig* rig, float* audio)
{
    static float output[COUNT];
    for (unsigned setting = 0; setting < rig_setting_count(rig->subject); ++setting) {
        rig_use_setting(rig, setting);
        rig_run(rig, audio, output, 0);
        rig_run_blocks(rig, audio, output, COUNT, 128);
        rig->values[AUS_PORT_ENABLED] = 0.0F;
        rig_run(rig, audio, output, 8192);
    }
}

static void run_is_real_time_safe(void** state)
{
    float* audio = rig_patient(RATE, COUNT);
    Rig* rig = rig_new(*state, RATE);
    const int outcome = watch(run_every_setting, rig, audio);
    rig_free(rig);
    free(audio);
    expect(outcome, CLEAN);
}

// NOLINTBEGIN(readability-non-const-parameter): they have the type that watch() takes

static void clean_up(Rig* rig, float* audio)
{
    (void)audio;
    (rig->subject->lv2 ? rig->subject->lv2->cleanup : rig->subject->ladspa->cleanup)(rig->handle);
}

// Through the dynamic linker, as a plugin would find it.
static void take_a_lock(Rig* rig, float* audio)
{
    (void)audio;
    pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    ((int (*)(pthread_mutex_t*))rig->handle)(&lock);
}

static void call_the_system(Rig* rig, float* audio)
{
    (void)rig;
    (void)audio;
    syscall(SYS_getpid);
}

// NOLINTEND(readability-non-const-parameter)

static void the_watch_catches_offenders(void** state)
{
    Rig* rig = rig_new(*state, RATE);
    const int outcome = watch(clean_up, rig, NULL);
    rig_free(rig);
    assert_true(outcome == ALLOCATED || outcome == LOCKED);
    Rig locker = {.handle = dlsym(RTLD_DEFAULT, "pthread_mutex_lock")};
    expect(watch(take_a_lock, &locker, NULL), LOCKED);
    expect(watch(call_the_system, NULL, NULL), CALLED_SYSTEM);
}

int main(int argc, char** argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(run_is_real_time_safe),
        cmocka_unit_test(the_watch_catches_offenders),
    };
    return rig_main(argc, argv, tests, AUS_COUNT(tests));
}
