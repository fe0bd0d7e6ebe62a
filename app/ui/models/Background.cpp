#include "app/ui/models/Background.h"

#include <QMetaObject>

#include <exception>
#include <string>
#include <utility>

namespace spectrail::ui {

Background::Background(Notices& notices) : notices_(notices) {
    pool_.setMaxThreadCount(1);
}

void Background::run(std::function<Finish()> work, Finish always) {
    pool_.start([this, work = std::move(work), always = std::move(always)] {
        Finish finish;
        try {
            finish = work();
        } catch (const std::exception& error) {
            finish = [message = std::string(error.what())] { throw Error(message); };
        }
        const auto conclude = [this, finish, always] {
            if (finish)
                notices_.attempt(finish);
            if (always)
                always();
        };
        QMetaObject::invokeMethod(this, conclude, Qt::QueuedConnection);
    });
}

} // namespace spectrail::ui
