// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "plugins/ui/panel.h"
#include "plugins/ui/widgets.h"

#define CAPTION_TYPE 18.0
#define VALUE_TYPE 20.0
#define SITE_TYPE 22.0
#define SITE_NAME_TYPE 16.0

static void fill_disc(const AusPen* pen, AusBox box, uint32_t colour)
{
    aus_pen_colour(pen, colour);
    cairo_arc(pen->cr, box.x + box.width / 2.0, box.y + box.height / 2.0, box.width / 2.0, 0,
              2 * AUS_PI);
    cairo_fill(pen->cr);
}

// Its initial is on it, and its name lies where the other sites leave room.
static void draw_site(const AusPen* pen, const AusWidget* widget, unsigned flags)
{
    static const struct {
        double x, y; // from its centre, in its widths
        AusAlign align;
    } names[] = {
        [AUS_SITE_AORTIC] = {0.4, -0.76, AUS_RIGHT},
        [AUS_SITE_PULMONARY] = {-0.4, -0.76, AUS_LEFT},
        [AUS_SITE_TRICUSPID] = {0.4, 0.78, AUS_RIGHT},
        [AUS_SITE_MITRAL] = {0, 0.78, AUS_CENTRE},
    };
    const AusTheme* theme = pen->theme;
    const AusBox box = widget->box;
    const bool focused = flags & AUS_BUTTON_FOCUSED;
    const uint32_t ink = widget->on ? theme->paper : theme->ink;
    const uint32_t ground = widget->on ? theme->ink : theme->paper;
    fill_disc(pen, box, focused ? theme->focus : theme->ink);
    fill_disc(pen, aus_box_inset(box, aus_pen_pixels(pen, focused ? 5 : 2)),
              aus_colour_mix(ground, ink, flags & AUS_BUTTON_HOVERED ? 0.15F : 0.0F));
    const double x = box.x + box.width / 2.0;
    const double y = box.y + box.height / 2.0;
    aus_pen_text(pen, x, y, (AusType){SITE_TYPE, true, ink, AUS_CENTRE},
                 (char[]){widget->label[0], '\0'});
    const int site = (int)widget->value;
    aus_pen_text(pen, x + names[site].x * box.width, y + names[site].y * box.width,
                 (AusType){SITE_NAME_TYPE, true, theme->ink, names[site].align}, widget->label);
}

static void draw_widget(const AusPen* pen, const AusWidget* widget, unsigned flags)
{
    const AusTheme* theme = pen->theme;
    flags |= (widget->on ? AUS_BUTTON_ON : 0) | (widget->disabled ? AUS_BUTTON_DISABLED : 0);
    switch (widget->look) {
    case AUS_LOOK_BUTTON:
        aus_pen_button(pen, widget->box, widget->label, flags);
        break;
    case AUS_LOOK_SITE:
        draw_site(pen, widget, flags);
        break;
    case AUS_LOOK_CAPTION:
        aus_pen_paragraph(pen, aus_box_inset(widget->box, aus_pen_pixels(pen, 2)),
                          (AusType){CAPTION_TYPE, true, theme->soft_ink, AUS_LEFT}, widget->label);
        break;
    case AUS_LOOK_VALUE:
        aus_pen_paragraph(pen, widget->box, (AusType){VALUE_TYPE, true, theme->ink, AUS_CENTRE},
                          widget->label);
        break;
    }
}

static void describe_patient(const AusEasel* easel, const AusWidgets* widgets)
{
    const AusControls* controls = &easel->view->controls;
    const int place = controls->hovered >= 0 ? controls->hovered : controls->focused;
    const AusWidget* widget = place >= 0 && place < widgets->count ? &widgets->at[place] : NULL;
    if (widget && widget->deed == AUS_DO_PATIENT && widget->value >= 0) {
        aus_pen_paragraph(easel->pen, aus_patients_footer(easel->layout),
                          (AusType){VALUE_TYPE, false, easel->pen->theme->ink, AUS_LEFT},
                          aus_case_at((size_t)widget->value)->finding);
    }
}

void aus_draw_controls(const AusEasel* easel)
{
    const AusPen* pen = easel->pen;
    const AusLayout* layout = easel->layout;
    const AusControls* controls = &easel->view->controls;
    AusWidgets widgets;
    aus_list_widgets(easel->view, layout, &widgets);
    if (controls->choosing) {
        aus_pen_card(pen, layout->page, "");
        describe_patient(easel, &widgets);
    } else if (aus_view_simulates(easel->view)) {
        aus_pen_card(pen, layout->patient, "Simulated patient");
        aus_pen_card(pen, layout->chest, "");
        aus_draw_torso(pen, layout->torso);
    } else {
        const bool desk = easel->view->kind == AUS_DESK_WINDOW; // its bar names the source
        aus_pen_card(pen, layout->patient,
                     desk ? "Simulated patient: off" : "Listening to the input");
    }
    for (int i = 0; i < widgets.count; ++i) {
        draw_widget(pen, &widgets.at[i],
                    (i == controls->hovered ? AUS_BUTTON_HOVERED : 0) |
                        (i == controls->focused ? AUS_BUTTON_FOCUSED : 0));
    }
}
